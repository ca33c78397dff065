#pragma once

#include "world/props/prop_builder.h"

// The functions that draw the models. docs/props.md lists their variants.
namespace spokecity {

void draw_lamp_prop(PropBuilder& builder, std::uint32_t variant);
void draw_signal_prop(PropBuilder& builder, std::uint32_t variant);
void draw_sign_prop(PropBuilder& builder, std::uint32_t variant);
void draw_pole_prop(PropBuilder& builder, std::uint32_t variant);

void draw_shelter_prop(PropBuilder& builder, std::uint32_t variant);
void draw_bench_prop(PropBuilder& builder, std::uint32_t variant);
void draw_bin_prop(PropBuilder& builder, std::uint32_t variant);
void draw_bollard_prop(PropBuilder& builder, std::uint32_t variant);
void draw_hydrant_prop(PropBuilder& builder, std::uint32_t variant);
void draw_cabinet_prop(PropBuilder& builder, std::uint32_t variant);
void draw_parasol_prop(PropBuilder& builder, std::uint32_t variant);
void draw_container_prop(PropBuilder& builder, std::uint32_t variant);
void draw_shed_prop(PropBuilder& builder, std::uint32_t variant);
void draw_skip_prop(PropBuilder& builder, std::uint32_t variant);

void draw_awning_prop(PropBuilder& builder, std::uint32_t variant);
void draw_balconies_prop(PropBuilder& builder, std::uint32_t variant);

void draw_dormer_prop(PropBuilder& builder, std::uint32_t variant);
void draw_roof_unit_prop(PropBuilder& builder, std::uint32_t variant);

void draw_fence_prop(PropBuilder& builder, std::uint32_t variant);
void draw_hedge_prop(PropBuilder& builder, std::uint32_t variant);

void draw_pylon_prop(PropBuilder& builder, std::uint32_t variant);
void draw_mast_prop(PropBuilder& builder, std::uint32_t variant);
void draw_crane_prop(PropBuilder& builder, std::uint32_t variant);
void draw_chimney_prop(PropBuilder& builder, std::uint32_t variant);

}  // namespace spokecity
