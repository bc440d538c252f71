/// \file
/// An executor, with what goes along with its tasks.
#pragma once

#include <cstddef>
#include <functional>

#include <ssf/parallel/detail/bytes.hpp>
#include <ssf/parallel/executor.hpp>
#include <ssf/parallel/progress.hpp>

namespace ssf::detail {

/// Other tasks that run ahead of a round's own, so that no process waits for either kind.
struct ExtraTasks {
  std::size_t count = 0;
  Executor::Work work;
  Executor::Collect collect;
};

/// How the tasks of a calculation are run and reported.
struct Runner {
  const Executor& executor;
  std::function<void(const Progress&)> progress;
  ExtraTasks extra{};
};

/// Replaces a value on every process with that of the root.
template <Storable X>
void share_value(const Executor& executor, X& value) {
  if (executor.is_distributed()) {
    Bytes bytes;
    append(bytes, value);
    executor.share(bytes);
    value = ByteReader(bytes).read<X>();
  }
}

/// The results of tasks, one after another, on every process.
inline Bytes joined_results(const Executor& executor, std::size_t count,
                            const Executor::Work& work) {
  Bytes all;
  executor.run(count, work, [&](std::size_t task, const Bytes& bytes) {
    if (task == 0) {
      all.reserve(count * bytes.size());  // The tasks are much alike.
    }
    append_raw(all, bytes.data(), bytes.size());
  });
  executor.share(all);
  return all;
}

}  // namespace ssf::detail
