//! navscope seen from outside: the public library and the binary. One test binary links faster
//! than many.

#![allow(clippy::unwrap_used, reason = "the kit is test code too, and a panic is its failure")]

mod as_is;
mod avoidance;
mod building;
mod built_in_levels;
mod chokes;
mod command_line;
mod corridors;
mod crowd;
mod detour;
mod doors;
mod filters;
mod fixtures;
mod flight;
mod geometry_sets;
mod gltf;
mod ground_lines;
mod height_maps;
mod heights;
mod hulls;
mod input;
mod inside_out;
mod kit;
mod leaving_out;
mod links;
mod mesh_rules;
mod obstacle_patches;
mod obstacles;
mod painting;
mod paths;
mod picking;
mod polyanya_files;
mod properties;
mod queries;
mod reading;
mod saving;
mod scene_crowds;
mod scene_obstacles;
mod scene_saving;
mod scenes;
mod seams;
mod searches;
mod shared_data;
mod shortest;
mod slopes;
mod snapping;
mod solids;
mod stitcher;
mod terrain;
mod tiles;
mod why;
