# What `cmake --install` runs. CMakeLists.txt sets make_install, a command, and the folder work in which to run it.
#
# The prefix is known only now, and hypot.pc names it. So make installs for that prefix into a staging folder. CMake copies
# from there, and so lists the files in its manifest.
set(staged "${work}/staged")
# CMake has cut the last slash off the prefix, which leaves nothing of the root.
get_filename_component(prefix "${CMAKE_INSTALL_PREFIX}/" ABSOLUTE)
file(REMOVE_RECURSE "${staged}")
execute_process(COMMAND ${make_install} DESTDIR=staged "PREFIX=${prefix}" WORKING_DIRECTORY "${work}" RESULT_VARIABLE status OUTPUT_QUIET)
if(NOT status EQUAL 0)
  message(FATAL_ERROR "libhypot's make install has failed.")
endif()
file(GLOB_RECURSE files RELATIVE "${staged}" "${staged}/*")
foreach(file IN LISTS files)
  get_filename_component(folder "/${file}" DIRECTORY)
  file(INSTALL "${staged}/${file}" DESTINATION "${folder}" USE_SOURCE_PERMISSIONS)
endforeach()
file(REMOVE_RECURSE "${staged}")
