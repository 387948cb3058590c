# What a program that links hypot::hypot or hypot::static must be built with. The installed package and the
# checkout's CMakeLists.txt both call this, once for each target.
#
# kind is a kind of packaging/targets.txt, and core_check the header that refuses a core that the archive would fault on.
#
# Meson reads these properties too. It sorts the options, and knows neither LINKER: nor SHELL:, so
# each is one plain argument of the compiler's. It also takes a list of targets for one name.
function(hypot_set_usage target kind has_libm_names include_folder core_check)
  set_target_properties(${target} PROPERTIES INTERFACE_INCLUDE_DIRECTORIES "${include_folder}")
  if(kind STREQUAL "bare")
    set(is_gnu "$<OR:$<C_COMPILER_ID:GNU>,$<C_COMPILER_ID:Clang>,$<CXX_COMPILER_ID:GNU>,$<CXX_COMPILER_ID:Clang>>")
    # Meson cannot evaluate that, so it serves only if no such compiler is known yet.
    if(CMAKE_C_COMPILER_ID MATCHES "^(GNU|Clang)$" OR CMAKE_CXX_COMPILER_ID MATCHES "^(GNU|Clang)$")
      set(is_gnu 1)
    endif()
    # Here the archive is one object, so without --gc-sections the image would hold every function.
    set_target_properties(${target} PROPERTIES
      INTERFACE_COMPILE_OPTIONS "$<${is_gnu}:-include${core_check}>" INTERFACE_LINK_OPTIONS "$<${is_gnu}:-Wl,--gc-sections>")
  elseif(kind STREQUAL "windows" AND has_libm_names)
    # MinGW's <math.h> would answer for hypotf itself.
    set_target_properties(${target} PROPERTIES INTERFACE_COMPILE_DEFINITIONS __CRT__NO_INLINE)
  elseif(kind STREQUAL "linux" AND has_libm_names)
    # Under gcc -flto the linker learns of a call to cabs only after it has passed us over.
    get_target_property(file ${target} IMPORTED_LOCATION)
    set(keep "-Wl,--push-state,--no-as-needed,${file},--pop-state")
    if(file MATCHES "[.]a$")
      set(keep "-Wl,-u,cabs")
    elseif(file MATCHES ",")
      # -Wl would split this path.
      set(keep "SHELL:-Wl,--push-state,--no-as-needed \"${file}\" -Wl,--pop-state")
    endif()
    set_target_properties(${target} PROPERTIES INTERFACE_LINK_OPTIONS "${keep}")
  endif()
endfunction()
