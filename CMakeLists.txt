# It runs make. For add_subdirectory and FetchContent it gives the targets that find_package does: hypot::hypot and
# hypot::static. As the top project it installs what make does.
cmake_minimum_required(VERSION 3.14)
file(STRINGS Cargo.toml version REGEX "^version = ")
string(REGEX MATCH "[0-9.]+" version "${version}")
project(hypot VERSION ${version} LANGUAGES C)

option(HYPOT_LIBM_NAMES "Export the C library's names, such as hypot" ON)
set(HYPOT_TARGET "" CACHE STRING "make's TARGET: the Rust triple to build for")
set(HYPOT_CPU "" CACHE STRING "make's CPU: the core, where a target has several")
if(CMAKE_CROSSCOMPILING AND NOT HYPOT_TARGET)
  message(FATAL_ERROR "To cross-compile libhypot, set HYPOT_TARGET to one of the triples in its docs/targets.md.")
endif()

find_program(HYPOT_MAKE NAMES gmake make)
find_program(HYPOT_CARGO cargo HINTS "$ENV{CARGO_HOME}/bin" "$ENV{HOME}/.cargo/bin")
if(NOT HYPOT_MAKE OR NOT HYPOT_CARGO)
  message(FATAL_ERROR "libhypot needs GNU make, and Rust 1.95 or later from https://rustup.rs.")
endif()

# make allows no space in the path of what it builds, so it runs here, among links to the sources.
set(work "${CMAKE_CURRENT_BINARY_DIR}/make")
set(stage "${work}/stage")
file(MAKE_DIRECTORY "${stage}/include")
foreach(entry Cargo.lock Cargo.toml LICENSE-APACHE LICENSE-MIT Makefile benches build.rs c_tests docs include packaging src
    .cargo vendor)
  # Only the tarball has the last two.
  if(EXISTS "${CMAKE_CURRENT_SOURCE_DIR}/${entry}")
    file(CREATE_LINK "${CMAKE_CURRENT_SOURCE_DIR}/${entry}" "${work}/${entry}" SYMBOLIC)
  endif()
endforeach()

set(static "${stage}/lib/libhypot.a")
set(shared "")
set(import_library "")
set(core_check "")
set(kind wasm)
if(NOT HYPOT_TARGET OR HYPOT_TARGET MATCHES "-linux-")
  set(kind linux)
  set(shared "${stage}/lib/libhypot.so.1")
elseif(HYPOT_TARGET MATCHES "-windows-")
  set(kind windows)
  set(shared "${stage}/bin/libhypot-1.dll")
  set(import_library "${stage}/lib/libhypot.dll.a")
elseif(HYPOT_TARGET MATCHES "-none-")
  set(kind bare)
  set(core_check "${stage}/lib/cmake/hypot/hypot-core.h")
endif()

# Every variable is given, since the environment may hold one of these names for another purpose.
set(make_install "${CMAKE_COMMAND}" -E env --unset=MAKEFLAGS "${HYPOT_MAKE}" --silent --no-print-directory install BUILD=build
  "CARGO=${HYPOT_CARGO}" "TARGET=${HYPOT_TARGET}" "CPU=${HYPOT_CPU}" "LIBM_NAMES=$<IF:$<BOOL:${HYPOT_LIBM_NAMES}>,yes,no>")
add_custom_target(hypot_build ALL
  COMMAND ${make_install} LIBRARIES=both DESTDIR= PREFIX=stage BINDIR=bin LIBDIR=lib INCLUDEDIR=include MANDIR=man LICENSEDIR=licenses
  WORKING_DIRECTORY "${work}"
  BYPRODUCTS "${static}" ${shared} ${import_library} ${core_check} "${stage}/include/hypot.h"
  COMMENT "Building libhypot"
  VERBATIM)

add_library(hypot::static STATIC IMPORTED GLOBAL)
set_target_properties(hypot::static PROPERTIES IMPORTED_LOCATION "${static}")
if(shared)
  add_library(hypot::hypot SHARED IMPORTED GLOBAL)
  set_target_properties(hypot::hypot PROPERTIES IMPORTED_LOCATION "${shared}" IMPORTED_SONAME libhypot.so.1)
  if(import_library)
    set_target_properties(hypot::hypot PROPERTIES IMPORTED_IMPLIB "${import_library}")
  endif()
else()
  add_library(hypot::hypot STATIC IMPORTED GLOBAL)
  set_target_properties(hypot::hypot PROPERTIES IMPORTED_LOCATION "${static}")
endif()
include("${CMAKE_CURRENT_SOURCE_DIR}/packaging/hypot-usage.cmake")
foreach(target hypot::hypot hypot::static)
  hypot_set_usage(${target} ${kind} "${HYPOT_LIBM_NAMES}" "${stage}/include" "${core_check}")
  add_dependencies(${target} hypot_build)
endforeach()

include(GNUInstallDirs)
if(CMAKE_SOURCE_DIR STREQUAL CMAKE_CURRENT_SOURCE_DIR)
  set(libraries both)
  if(BUILD_SHARED_LIBS)
    set(libraries shared)
  elseif(DEFINED BUILD_SHARED_LIBS)
    set(libraries static)
  endif()
  list(APPEND make_install "LIBRARIES=${libraries}" "BINDIR=${CMAKE_INSTALL_BINDIR}" "LIBDIR=${CMAKE_INSTALL_LIBDIR}"
    "INCLUDEDIR=${CMAKE_INSTALL_INCLUDEDIR}" "MANDIR=${CMAKE_INSTALL_MANDIR}" "LICENSEDIR=${CMAKE_INSTALL_DATAROOTDIR}/licenses/libhypot")
  install(CODE "set(work [==[${work}]==])\nset(make_install [==[${make_install}]==])")
  install(SCRIPT packaging/install.cmake)
elseif(import_library)
  install(PROGRAMS "${shared}" TYPE BIN)
elseif(shared)
  install(PROGRAMS "${shared}" TYPE LIB)
endif()
