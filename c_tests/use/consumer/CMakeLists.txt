cmake_minimum_required(VERSION 3.13)
project(consumer C)
find_package(hypot 1.0 REQUIRED)

add_compile_options(-fno-builtin -Wall -Wextra -Werror)
add_executable(shared consumer.c)
target_link_libraries(shared hypot::hypot)
add_executable(static consumer.c)
target_link_libraries(static hypot::static)
