cmake_minimum_required(VERSION 3.13)
project(treerank_example C CXX)

find_package(treerank 1.0 REQUIRED)

add_executable(rank rank.c)
target_link_libraries(rank PRIVATE treerank::treerank)

add_executable(rank_static rank.c)
target_link_libraries(rank_static PRIVATE treerank::treerank_static)

# treerank.hpp needs C++17.
set(CMAKE_CXX_STANDARD 17)

add_executable(rank_cpp rank.cpp)
target_link_libraries(rank_cpp PRIVATE treerank::treerank)

add_executable(rank_cpp_static rank.cpp)
target_link_libraries(rank_cpp_static PRIVATE treerank::treerank_static)
