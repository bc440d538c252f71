/// \file
/// Runs the tasks of a Round on an executor.
#pragma once

#include <cstddef>
#include <functional>
#include <vector>

#include <ssf/modes/detail/schedule/mode_lines.hpp>
#include <ssf/modes/detail/source/source.hpp>
#include <ssf/numerics/scalar.hpp>
#include <ssf/parallel/detail/runner.hpp>
#include <ssf/parallel/executor.hpp>

namespace ssf::detail {

/// A sum that has solved more modes than this starts no further round.
inline constexpr std::size_t most_modes = 200000000;

/// Calls `work` for each line, anywhere, and `collect` for each result, in order, on the root.
template <Real T>
void run_round(const Runner& runner, const Source<T>& source, const Round<T>& round,
               const std::function<Bytes(const ModeLine&)>& work,
               const std::function<void(const Bytes&)>& collect) {
  const std::vector<ModeLine> lines = mode_lines(source, round, runner.executor);
  const ExtraTasks& extra = runner.extra;
  const std::size_t total = extra.count + lines.size();
  runner.executor.run(
      total,
      [&](std::size_t task) {
        return task < extra.count ? extra.work(task) : work(lines[task - extra.count]);
      },
      [&](std::size_t task, const Bytes& bytes) {
        if (task < extra.count) {
          extra.collect(task, bytes);
        } else {
          collect(bytes);
        }
        if (runner.progress) {
          runner.progress({round.last, task + 1, total});
        }
      });
}

}  // namespace ssf::detail
