#pragma once

#include <filesystem>
#include <optional>

#include "world/flight_log.h"

// Flight logs, as docs/flight.md describes them.
namespace spokecity {

struct FlightReplay {
  Airframe airframe = Airframe::multirotor;  ///< From the `vehicle` column, where there is one.
  Track track;
};

/// The columns `time`, `east`, `north`, `up`, `roll`, `pitch` and `heading` of a table with at
/// least one row, in order of time.
FlightReplay read_flight_replay(const std::filesystem::path& path);

/// Writes the table, and a TUM trajectory if it has a path. A failure leaves both as they were.
void write_flight(const FlightLog& log, const std::filesystem::path& table,
                  const std::optional<std::filesystem::path>& tum = {});

}  // namespace spokecity
