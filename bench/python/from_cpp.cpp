// The baseline of overhead.py. For each line of its input it does that job through the installed
// library, and prints the seconds taken and a figure of the result.
#include <spokecity/check.h>
#include <spokecity/render.h>

#include <algorithm>
#include <chrono>
#include <fstream>
#include <functional>
#include <iostream>
#include <map>

namespace {

std::vector<spokecity::Segment> read_segments(const std::string& file) {
  std::vector<spokecity::Segment> segments;
  std::ifstream in(file);
  for (spokecity::Point a, b; in >> a.east >> a.north >> a.up >> b.east >> b.north >> b.up;) {
    segments.push_back({a, b});
  }
  return segments;
}

void serve(const std::vector<std::string>& files) {
  const spokecity::Scenario scenario(files.at(0), files.at(1));
  const std::vector<spokecity::Segment> segments = read_segments(files.at(2));
  const std::vector<spokecity::Segment> queries = read_segments(files.at(3));
  const spokecity::Renderer renderer(scenario);
  const spokecity::Camera camera;
  const auto frame = [&](const spokecity::Flags& flags) {
    return renderer.render(camera, {queries.front().from}, 0, flags).depth.back();
  };
  const std::map<std::string, std::function<double()>> jobs{
      {"frame", [&] { return frame({}); }},
      {"plain_frame",
       [&] { return frame({{"samples", "1"}, {"no-shadows", "on"}, {"no-reflections", "on"}}); }},
      {"plans",
       [&] {
         double length = 0;
         for (const auto& [from, to] : queries) length += scenario.plan({from, to}).length;
         return length;
       }},
      {"segments", [&] { return std::ranges::count(are_clear(scenario, segments, 5), true); }}};

  std::cout.precision(17);
  for (std::string name; std::cin >> name;) {
    const auto began = std::chrono::steady_clock::now();
    const double figure = jobs.at(name)();
    const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - began;
    std::cout << taken.count() << ' ' << figure << '\n' << std::flush;
  }
}

}  // namespace

int main(int count, char** arguments) {
  try {
    serve({arguments + 1, arguments + count});
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 2;
  }
}
