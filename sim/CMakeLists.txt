spokecity_library(sim)
target_link_libraries(spokecity_sim PUBLIC spokecity_world)

# The renderer's kernels are compiled once for each instruction set, and chosen at run time.
set_source_files_properties(
  render/kernel/portable.cpp render/kernel/avx2.cpp render/kernel/avx512.cpp
  PROPERTIES SKIP_PRECOMPILE_HEADERS ON SKIP_UNITY_BUILD_INCLUSION ON)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  set_source_files_properties(render/kernel/avx2.cpp PROPERTIES COMPILE_OPTIONS -mavx2)
  set_source_files_properties(render/kernel/avx512.cpp PROPERTIES
    COMPILE_OPTIONS "-mavx512f;-mavx512bw;-mavx512dq")
endif()
