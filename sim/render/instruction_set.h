#pragma once

#include <vector>

namespace spokecity {

namespace kernel {
struct Kernels;
}

/// The shading is compiled for each of these, and gives the same bytes with all of them.
enum class InstructionSet { portable, avx2, avx512 };

/// Those that this processor has, the fastest last.
const std::vector<InstructionSet>& usable_instruction_sets();

const kernel::Kernels& kernels_for(InstructionSet instructions);

inline const kernel::Kernels& fastest_kernels() {
  return kernels_for(usable_instruction_sets().back());
}

}  // namespace spokecity
