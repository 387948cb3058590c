# What a program that links hypot::hypot or hypot::static must be built with. The installed package and the
# checkout's CMakeLists.txt both call this, once they have made the targets.
#
# kind is a kind of packaging/targets.txt, and core_check the header that refuses a core that the archive would fault on.
#
# Meson reads these properties too. It sorts the options, and knows neither LINKER: nor SHELL:, so
# each is one plain argument of the compiler's. It also takes a list of targets for one name.
function(hypot_set_usage kind has_libm_names include_folder core_check)
  set(targets hypot::hypot)
  if(TARGET hypot::static)
    list(APPEND targets hypot::static)
  endif()
  set_target_properties(${targets} PROPERTIES INTERFACE_INCLUDE_DIRECTORIES "${include_folder}")
  if(kind STREQUAL "bare")
    set(is_gnu "$<OR:$<C_COMPILER_ID:GNU>,$<C_COMPILER_ID:Clang>,$<CXX_COMPILER_ID:GNU>,$<CXX_COMPILER_ID:Clang>>")
    # Meson cannot evaluate that, so it serves only if no such compiler is known yet.
    if(CMAKE_C_COMPILER_ID MATCHES "^(GNU|Clang)$" OR CMAKE_CXX_COMPILER_ID MATCHES "^(GNU|Clang)$")
      set(is_gnu 1)
    endif()
    # Here the archive is one object, so without --gc-sections the image would hold every function.
    set_target_properties(${targets} PROPERTIES
      INTERFACE_COMPILE_OPTIONS "$<${is_gnu}:-include${core_check}>" INTERFACE_LINK_OPTIONS "$<${is_gnu}:-Wl,--gc-sections>")
  elseif(kind STREQUAL "windows" AND has_libm_names)
    # MinGW's <math.h> would answer for hypotf itself.
    set_target_properties(${targets} PROPERTIES INTERFACE_COMPILE_DEFINITIONS __CRT__NO_INLINE)
  elseif(kind STREQUAL "linux" AND has_libm_names)
    # Under gcc -flto the linker learns of a call to cabs only after it has passed us over.
    set_target_properties(${targets} PROPERTIES INTERFACE_LINK_OPTIONS "-Wl,-u,cabs")
    get_target_property(shared hypot::hypot IMPORTED_LOCATION)
    set(keep "-Wl,--push-state,--no-as-needed,${shared},--pop-state")
    if(shared MATCHES ",")
      # -Wl would split this path.
      set(keep "SHELL:-Wl,--push-state,--no-as-needed \"${shared}\" -Wl,--pop-state")
    endif()
    if(NOT shared MATCHES "[.]a$")
      set_target_properties(hypot::hypot PROPERTIES INTERFACE_LINK_OPTIONS "${keep}")
    endif()
  endif()
endfunction()
