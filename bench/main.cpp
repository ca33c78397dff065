#include <benchmark/benchmark.h>

#include "bench/city_growth.h"

int main(int argc, char** argv) {
  if (argc == 4 && argv[1] == spokecity::one_city_argument) {
    spokecity::print_cost_of_one_city(argv[2], std::stoi(argv[3]));
    return 0;
  }
  benchmark::Initialize(&argc, argv);
  if (benchmark::ReportUnrecognizedArguments(argc, argv)) return 2;
  return benchmark::RunSpecifiedBenchmarks() > 0 ? 0 : 2;
}
