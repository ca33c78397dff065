#include "world/meshing/models/coach_body.h"
#include "world/meshing/models/vehicle_models.h"

// Files name these shapes by their places: append, never reorder.
namespace spokecity {
namespace {

struct SharedCoach {
  double share;
  CoachShape shape;
};

// clang-format off
constexpr std::array<SharedCoach, 16> car_coaches{{
    //    half  half                          axles        wind-         rear window
    //    long  wide  waist eaves roof  wheel              screen  post
    {11, {2.14, 0.89, 0.94, 1.38, 1.46, 0.31, 1.27, -1.36, 1.20, 0.36, -0.28, -1.52, -2.02, 1}},  // Hatchback
    {11, {2.20, 0.86, 0.93, 1.38, 1.46, 0.30, 1.35, -1.27, 1.17, 0.37, -0.22, -0.98, -1.66, 0.95}},  // Saloon
    {6,  {2.30, 0.90, 0.94, 1.39, 1.47, 0.32, 1.42, -1.30, 1.22, 0.40, -0.22, -1.76, -2.20, 0.95, roof_rails}},  // Estate
    {9,  {2.24, 0.91, 1.07, 1.58, 1.66, 0.35, 1.34, -1.33, 1.18, 0.45, -0.25, -1.72, -2.14, 0.9, roof_rails}},  // SUV
    {5,  {1.78, 0.81, 0.93, 1.41, 1.49, 0.28, 1.12, -1.20, 1.15, 0.44, -0.35, -1.36, -1.71, 1}},  // City car
    {9,  {2.00, 0.86, 0.93, 1.38, 1.46, 0.30, 1.20, -1.33, 1.20, 0.40, -0.28, -1.42, -1.89, 1}},  // Small hatchback
    {8,  {2.31, 0.91, 0.93, 1.36, 1.44, 0.32, 1.42, -1.33, 1.18, 0.30, -0.28, -1.02, -1.82, 1}},  // Fastback
    {5,  {2.31, 0.90, 0.94, 1.37, 1.45, 0.32, 1.48, -1.30, 1.05, 0.30, -0.30, -1.05, -1.72, 0.9, sunroof}},  // Saloon
    {4,  {2.12, 0.89, 1.03, 1.49, 1.57, 0.34, 1.28, -1.34, 1.15, 0.40, -0.28, -1.52, -2.00, 1, dark_roof}},  // Crossover
    {4,  {2.30, 0.93, 1.08, 1.59, 1.67, 0.36, 1.40, -1.35, 1.15, 0.40, -0.28, -1.70, -2.19, 0.95, glass_roof | roof_rails}},  // SUV
    {4,  {2.45, 0.97, 1.15, 1.75, 1.84, 0.39, 1.52, -1.33, 1.18, 0.60, -0.18, -2.08, -2.37, 0.75, sunroof | roof_rails}},  // Large SUV
    {5,  {2.27, 0.91, 1.02, 1.57, 1.66, 0.32, 1.36, -1.42, 1.56, 0.56, -0.15, -1.90, -2.21, 0.9}},  // MPV
    {2,  {2.20, 0.91, 0.87, 1.25, 1.32, 0.32, 1.36, -1.28, 0.90, 0.08, -0.55, -0.88, -1.74, 1}},  // Coupe
    {3,  {2.64, 0.93, 1.14, 1.70, 1.78, 0.38, 1.72, -1.40, 1.42, 0.76, 0.10, -0.80, -0.98, 0.7, load_bed}},  // Pickup
    {3,  {2.07, 0.81, 0.89, 1.35, 1.42, 0.29, 1.38, -1.06, 0.96, 0.46, -0.18, -0.90, -1.34, 0.5}},  // Old saloon
    {3,  {2.28, 0.89, 0.94, 1.39, 1.47, 0.31, 1.38, -1.32, 1.20, 0.36, -0.24, -1.00, -1.72, 0.95, taxi_sign}},  // Taxi
}};

constexpr std::array<SharedCoach, 6> van_coaches{{
    {5, {2.48, 0.96, 1.15, 1.76, 1.96, 0.33, 1.56, -1.48, 1.72, 1.00, 0.30, -2.36, -2.44, 0.7, blind_sides | roof_ribs}},  // Panel van
    {4, {2.20, 0.90, 1.05, 1.64, 1.81, 0.31, 1.34, -1.42, 1.38, 0.62, -0.10, -2.06, -2.16, 0.8, blind_sides}},  // Small van
    {5, {2.95, 1.01, 1.30, 1.98, 2.55, 0.35, 1.98, -1.68, 2.18, 1.52, 0.85, -2.87, -2.92, 0.65, blind_sides | roof_ribs}},  // High roof
    {3, {2.50, 0.96, 1.14, 1.76, 1.92, 0.33, 1.58, -1.50, 1.72, 0.96, 0.25, -2.32, -2.45, 0.75}},  // Passenger van
    {2, {2.95, 1.01, 1.32, 2.05, 2.50, 0.35, 1.98, -1.68, 2.18, 1.48, 0.85, -2.86, -2.92, 0.65, sunroof}},  // Minibus
    {2, {2.62, 0.98, 1.18, 1.80, 2.00, 0.34, 1.68, -1.60, 1.85, 1.12, 0.42, -2.50, -2.58, 0.7, blind_sides | ladder_rack}},  // With a ladder
}};
// clang-format on

static_assert((car_coaches[taxi_variant - 1].shape.trim & taxi_sign) != 0);

}  // namespace

std::vector<double> car_shares() {
  return shares_of(car_coaches);
}

std::vector<double> van_shares() {
  return shares_of(van_coaches);
}

VehicleDesign car_design(std::size_t shape) {
  return coach_design(car_coaches[shape].shape);
}

VehicleDesign van_design(std::size_t shape) {
  return coach_design(van_coaches[shape].shape);
}

}  // namespace spokecity
