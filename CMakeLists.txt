cmake_minimum_required(VERSION 3.18)
project(z80dbg VERSION 0.1.0 LANGUAGES C)

option(BUILD_TESTING "Build the tests" ON)
option(Z80DBG_WERROR "Treat compiler warnings as errors" OFF)
option(Z80DBG_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_C_FLAGS_RELEASE "-O2")
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

add_compile_options(-Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wvla)
add_compile_definitions(_XOPEN_SOURCE=700 _FILE_OFFSET_BITS=64)
include_directories(${PROJECT_SOURCE_DIR})
if(Z80DBG_WERROR)
  add_compile_options(-Werror)
endif()
if(Z80DBG_SANITIZE)
  add_compile_options(-O1 -g1 -fsanitize=address,undefined -fno-sanitize-recover=all)
  add_compile_definitions(Z80DBG_SANITIZE)
  add_link_options(-fsanitize=address,undefined)
endif()

find_package(PkgConfig REQUIRED)
pkg_check_modules(UV REQUIRED IMPORTED_TARGET libuv)
pkg_check_modules(CJSON REQUIRED IMPORTED_TARGET libcjson)
find_package(ZLIB REQUIRED)
find_package(PNG REQUIRED)

# Each layer is a library made of its folder, and links only the layers below it.
function(add_layer name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${name}/*.c)
  list(FILTER sources EXCLUDE REGEX "/main\\.c$|/node_modules/")
  add_library(${name}_layer STATIC ${sources})
  target_link_libraries(${name}_layer PUBLIC ${ARGN})
endfunction()

add_layer(base m)
add_layer(machines base_layer ZLIB::ZLIB)
add_layer(debug machines_layer PNG::PNG)
add_layer(rsp debug_layer)
add_layer(server rsp_layer PkgConfig::UV PkgConfig::CJSON)

include(cmake/embed.cmake)
embed_file(rsp_layer gdb_script rsp/gdb/z80dbg.py)

set_source_files_properties(server/help.c PROPERTIES
                            COMPILE_DEFINITIONS Z80DBG_VERSION="${PROJECT_VERSION}")
add_executable(z80dbg server/main.c)
target_link_libraries(z80dbg PRIVATE server_layer)

if(BUILD_TESTING)
  enable_testing()
  add_subdirectory(tests)
endif()
