#include "app/cli/command.h"
#include "app/sweep/sweep.h"

namespace spokecity {
namespace {

Shard parse_shard(const Message& name, std::string_view text) {
  const auto parts = split(text, '/');
  const auto index = parse_whole_number(parts.front());
  const auto count = parse_whole_number(parts.back());
  if (parts.size() != 2 || !index || !count || *count == 0 || *index > *count) {
    throw InputError("{} is \"{}\"; give I/N with I from 1 to N, as in 2/8", name, text);
  }
  return {*index, *count};
}

class SweepCommand : public Command {
  SweepOptions options_;
  StudySource source_;

  OptionTable options() override {
    const ValueForm<Shard> shard{{"I/N"}, parse_shard, [](const Shard& part) {
                                   return fmt::format("{}/{}", part.index, part.count);
                                 }};
    return {
        Option("study", options_.study, file_form(FileUse::read, "FILE.json"),
               "A study, or a sweep's record.json")
            .argument()
            .required(),
        output_option(options_.folder, "DIR", "A new folder, or this sweep's to resume"),
        Option("workers", options_.workers, integer_form(Range{1, 4096}),
               "Cases at once, on one core each")
            .usually("all cores"),
        {"retry_failed", options_.retry_failed, switch_form(), "Run the failed cases again too"},
        {"case", options_.only_case, unsigned_form(), "Run just this case, counted from 1"},
        Option("shard", options_.shard, shard, "Run every Nth case, starting with case I")
            .excludes("case"),
        Option("merge", options_.merge, switch_form(), "Run nothing; gather the finished cases")
            .excludes("case")
            .excludes("shard"),
        Option("slurm", options_.slurm, switch_form(),
               "Submit a job array, and a merge job after it")
            .excludes("case")
            .excludes("shard")
            .excludes("merge"),
        Option("shards", options_.slurm_shards, integer_form(Range{1, 100'000}),
               "Tasks in the job array")
            .needs("slurm"),
        Option("sbatch", options_.sbatch_flags, text_form("FLAG"),
               "Passed to sbatch; may be repeated")
            .needs("slurm")};
  }

  void check() override { source_ = read_checked_study(options_); }

  int run() override {
    const SweepResult result = run_sweep(source_, options_, progress("sweep"));
    int status = exit_done;
    for (const Message& problem : result.problems) status = no_answer(problem);
    print(result.report);
    return status;
  }
};

const bool sweep_registered = register_command<SweepCommand>(
    {"sweep",
     "Run a Monte Carlo study over many cities, here or on a cluster",
     {"spokecity sweep data/studies/planner_success.json -o study",
      "spokecity sweep study/record.json --case 12 -o again",
      "spokecity sweep study.json -o study --slurm --sbatch=--time=2:00:00"}});

}  // namespace
}  // namespace spokecity
