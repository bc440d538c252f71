/// \file
/// The executor that spreads tasks over the threads of one process.
#pragma once

#include <algorithm>
#include <cstddef>
#include <exception>
#include <functional>
#include <thread>
#include <vector>

#include <ssf/numerics/detail/errors.hpp>
#include <ssf/parallel/detail/cores.hpp>
#include <ssf/parallel/detail/task_queue.hpp>
#include <ssf/parallel/executor.hpp>

namespace ssf {

/// The largest number of threads that an executor accepts.
inline constexpr int max_threads = 4096;

namespace detail {

/// Threads that all run one function, and are joined on destruction.
class ThreadGroup {
 public:
  /// Starts `count` threads, or as many as the system allows. `body` must not throw.
  ThreadGroup(std::size_t count, const std::function<void()>& body) {
    threads_.reserve(count);
    try {
      while (threads_.size() < count) {
        threads_.emplace_back(body);
      }
    } catch (const std::exception&) {
      return;  // fewer threads give the same results
    }
  }
  ThreadGroup(const ThreadGroup&) = delete;
  ThreadGroup& operator=(const ThreadGroup&) = delete;
  ~ThreadGroup() {
    for (std::thread& thread : threads_) {
      thread.join();
    }
  }

  [[nodiscard]] std::size_t size() const { return threads_.size(); }

 private:
  std::vector<std::thread> threads_;
};

}  // namespace detail

/// Runs tasks on several threads, of which the caller's is one. Each thread takes the next task as
/// it becomes free. The threads live only during run(), which may be nested or called concurrently.
class ThreadExecutor final : public Executor {
 public:
  /// Uses this many threads, or with 0, one for each core that the process may run on.
  explicit ThreadExecutor(int threads = 0)
      : threads_(threads == 0 ? std::min(detail::usable_cores(), max_threads) : threads) {
    detail::require_between("ThreadExecutor", "threads", threads, 0, max_threads);
  }

  /// The number of threads, the caller's included.
  [[nodiscard]] int threads() const { return threads_; }

  /// See Executor::run. If several tasks throw, the caller gets the exception of the first in
  /// order.
  void run(std::size_t count, const Work& work, const Collect& collect) const override {
    const std::size_t threads = std::min(static_cast<std::size_t>(threads_), count);
    if (threads <= 1) {
      SerialExecutor().run(count, work, collect);
      return;
    }
    detail::TaskQueue queue(count, collect);
    {
      const detail::ThreadGroup others(threads - 1, [&] { queue.drain(work); });
      queue.drain(work);
    }
    if (const auto error = queue.error()) {
      std::rethrow_exception(error);
    }
  }

  /// \cond
  [[nodiscard]] bool detail_adds_in_place() const override { return true; }
  /// \endcond

 private:
  int threads_;
};

}  // namespace ssf
