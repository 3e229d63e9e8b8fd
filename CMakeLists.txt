cmake_minimum_required(VERSION 3.18...3.30)
project(zerove LANGUAGES CXX)

set(ZEROVE_SANITIZE "" CACHE STRING "The sanitizers to build with, such as address,undefined")
option(ZEROVE_WERROR "Treat warnings as errors" OFF)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)

find_path(GMP_INCLUDE_DIR gmpxx.h HINTS /opt/homebrew/include /usr/local/include)
find_library(GMP_LIBRARY gmp HINTS /opt/homebrew/lib /usr/local/lib)
if(NOT GMP_INCLUDE_DIR OR NOT GMP_LIBRARY)
  message(FATAL_ERROR
    "zerove needs GMP and its headers. Install them, then try again:\n"
    "  Debian, Ubuntu:  sudo apt-get install libgmp-dev\n"
    "  Fedora:          sudo dnf install gmp-devel gmp-c++\n"
    "  macOS:           brew install gmp\n")
endif()
find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module
             ${SKBUILD_SABI_COMPONENT})
find_package(nanobind CONFIG REQUIRED)
find_package(Threads REQUIRED)

# Exactness relies on IEEE operations happening just as they are written.
set(FLAGS -Wall -Wextra -ffp-contract=off -fno-fast-math $<$<BOOL:${ZEROVE_WERROR}>:-Werror>)
if(ZEROVE_SANITIZE)
  set(SANITIZERS -fsanitize=${ZEROVE_SANITIZE} -fno-sanitize-recover=all)
  list(APPEND FLAGS ${SANITIZERS} -O1 -D_GLIBCXX_ASSERTIONS)
  add_link_options(${SANITIZERS})
endif()

file(GLOB_RECURSE SOURCES CONFIGURE_DEPENDS kernel/*.cpp)
file(GLOB BINDINGS CONFIGURE_DEPENDS kernel/bindings/*.cpp)
list(REMOVE_ITEM SOURCES ${BINDINGS} ${PROJECT_SOURCE_DIR}/kernel/lanes/lanes.cpp)
# The slowest files start first, so that no core waits for the last one.
file(GLOB SLOWEST kernel/flats/vertices/trees.cpp kernel/flats/symmetry/trees.cpp
                  kernel/polyhedra/cutter.cpp)
list(PREPEND SOURCES ${SLOWEST})
list(REMOVE_DUPLICATES SOURCES)

# The algorithms include no header of Python's, so wheels for several Pythons share their objects.
# They get the options that nanobind gives to a module's own files.
add_library(algorithms OBJECT ${SOURCES})
target_compile_options(algorithms PRIVATE
  -fno-stack-protector ${FLAGS} -ffunction-sections -fdata-sections)
target_include_directories(algorithms PUBLIC kernel ${GMP_INCLUDE_DIR})
# Reading these headers is most of the time that a small file takes, so they are read once.
target_precompile_headers(algorithms PRIVATE
  <gmpxx.h> <algorithm> <charconv> <chrono> <functional> <memory> <random> <span> <vector>)

# STABLE_ABI takes effect with -Cwheel.py-api=cp312, which scripts/wheel passes.
nanobind_add_module(_kernel STABLE_ABI NOMINSIZE NB_SUPPRESS_WARNINGS ${BINDINGS})
target_compile_options(_kernel PRIVATE ${FLAGS})
target_link_libraries(_kernel PRIVATE algorithms ${GMP_LIBRARY} Threads::Threads ${CMAKE_DL_LIBS})
# On Linux, libc++ brings an unwinder of its own. If that were loaded before GCC's, the two would get
# mixed, and the next C++ exception in another package, such as matplotlib, would crash Python.
if(CMAKE_SYSTEM_NAME STREQUAL Linux AND CMAKE_CXX_COMPILER_ID STREQUAL Clang)
  target_link_libraries(_kernel PRIVATE gcc_s)
endif()

foreach(library nanobind-static nanobind-static-abi3)
  if(TARGET ${library})
    set_target_properties(${library} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
    target_compile_options(${library} PRIVATE -O1)  # no hot loop is in it
  endif()
endforeach()

# The vector code is compiled once for each width of vector, and processor.cpp chooses at run time.
function(add_lanes bits)
  set(name lanes${bits})
  add_library(${name} OBJECT kernel/lanes/lanes.cpp)
  target_compile_definitions(${name} PRIVATE ZEROVE_VECTOR_BITS=${bits})
  target_compile_options(${name} PRIVATE ${FLAGS} ${ARGN})
  target_include_directories(${name} PRIVATE kernel)
  target_link_libraries(_kernel PRIVATE ${name})
endfunction()
set(PROCESSOR "${CMAKE_SYSTEM_PROCESSOR}")
if(CMAKE_OSX_ARCHITECTURES)
  set(PROCESSOR "${CMAKE_OSX_ARCHITECTURES}")
endif()
if(PROCESSOR MATCHES "^(x86_64|AMD64)$")
  add_lanes(128 -mfma)
  add_lanes(256 -mavx2 -mfma)
  add_lanes(512 -mavx512f -mavx512bw -mavx512dq -mfma)
  target_compile_definitions(algorithms PRIVATE ZEROVE_X86_LANES)
elseif(PROCESSOR MATCHES "^(aarch64|arm64)$")
  add_lanes(128)
  target_compile_definitions(algorithms PRIVATE ZEROVE_NEON_LANES)
endif()

install(TARGETS _kernel LIBRARY DESTINATION zerove)

# The module holds code of nanobind, of the hash map inside nanobind, and of GMP's C++ header. Their
# notices are taken from the copies that were compiled, and installed beside zerove's own licence.
# A header's notice is its first comment.
function(install_notice name source)
  if(NOT EXISTS "${source}")
    message(WARNING "The licence of ${name} was not found. Add it before you pass this build on.")
    return()
  endif()
  file(READ "${source}" notice)
  if(source MATCHES "\\.h$")
    string(FIND "${notice}" "*/" end)
    string(SUBSTRING "${notice}" 0 ${end} notice)
    string(APPEND notice "*/\n")
  endif()
  file(WRITE "${PROJECT_BINARY_DIR}/licenses/${name}/NOTICE" "${notice}")
  install(DIRECTORY "${PROJECT_BINARY_DIR}/licenses/${name}"
          DESTINATION "${SKBUILD_METADATA_DIR}/licenses")
endfunction()
if(SKBUILD)
  file(GLOB NANOBIND_LICENCE "${NB_DIR}/../nanobind-*.dist-info/licenses/LICENSE")
  install_notice(nanobind "${NANOBIND_LICENCE}")
  install_notice(robin_map "${NB_DIR}/ext/robin_map/include/tsl/robin_map.h")
  install_notice(gmpxx "${GMP_INCLUDE_DIR}/gmpxx.h")
endif()
