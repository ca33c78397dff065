#include "pipeline/process/thread_limit.h"

#include <cstdlib>

#include "pipeline/options/value_forms.h"

namespace spokecity {
namespace {

constexpr Range threads_range{1, 4096};

}  // namespace

Option threads_option(std::optional<int>& threads) {
  return Option("threads", threads, integer_form(threads_range), "Use at most this many cores")
      .usually("all");
}

std::unique_ptr<tbb::global_control> thread_limit() {
  const char* text = std::getenv(threads_variable);
  if (text == nullptr) return nullptr;
  const std::string name = threads_variable;
  const int threads = integer_form().parse(name, text);
  require_within(name, threads, threads_range);
  return std::make_unique<tbb::global_control>(tbb::global_control::max_allowed_parallelism,
                                               threads);
}

}  // namespace spokecity
