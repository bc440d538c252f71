/// \file
/// The link between a calculation and the Python thread that waits for it.
#pragma once

#include <atomic>
#include <cstddef>
#include <functional>
#include <mutex>
#include <optional>
#include <stdexcept>

#include <ssf/parallel/executor.hpp>
#include <ssf/parallel/progress.hpp>
#include <ssf/parallel/threads.hpp>

namespace ssf::python {

struct Stopped : std::runtime_error {
  Stopped() : std::runtime_error("the calculation was stopped") {}
};

/// Runs tasks on threads until it is told to stop, and keeps the last report of progress.
class Job final : public Executor {
 public:
  explicit Job(int threads) : threads_(threads) {}

  void run(std::size_t count, const Work& work, const Collect& collect) const override {
    threads_.run(
        count,
        [&](std::size_t task) {
          detail_poll();
          return work(task);
        },
        collect);
  }

  [[nodiscard]] bool detail_adds_in_place() const override { return true; }

  void detail_poll() const override {
    if (stopped_) {
      throw Stopped();
    }
  }

  void stop() { stopped_ = true; }

  /// For the options of a driver.
  [[nodiscard]] std::function<void(const Progress&)> reporter() {
    return [this](const Progress& now) {
      detail_poll();
      const std::lock_guard lock(mutex_);
      progress_ = now;
    };
  }

  [[nodiscard]] std::optional<Progress> progress() const {
    const std::lock_guard lock(mutex_);
    return progress_;
  }

 private:
  ThreadExecutor threads_;
  std::atomic<bool> stopped_ = false;
  mutable std::mutex mutex_;
  std::optional<Progress> progress_;
};

}  // namespace ssf::python
