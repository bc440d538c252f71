/// \file
/// The executor that spreads tasks over MPI ranks, and over threads inside each. No other part of
/// the library needs MPI.
#pragma once

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <functional>
#include <stdexcept>
#include <vector>

#include <ssf/numerics/detail/errors.hpp>
#include <ssf/parallel/detail/bytes.hpp>
#include <ssf/parallel/detail/mpi_channel.hpp>
#include <ssf/parallel/detail/mpi_lockstep.hpp>
#include <ssf/parallel/detail/mpi_protocol.hpp>
#include <ssf/parallel/executor.hpp>
#include <ssf/parallel/threads.hpp>

namespace ssf {

/// Runs tasks on all ranks of a communicator, and on several threads in each. A thread takes the
/// next task as it becomes free. Rank 0 is the root, and computes too.
///
/// The caller owns `MPI_Init` and `MPI_Finalize`. MPI is only called from the thread that calls the
/// executor, so `MPI_THREAD_FUNNELED` is enough. Every rank must construct the executor and make
/// the same calls on it, one at a time. Its messages never mix with the caller's.
class MpiExecutor final : public Executor {
 public:
  /// Uses this many threads in this rank, or with 0, the rank's share of its machine's cores.
  /// Under `MPI_THREAD_SINGLE`, which a plain `MPI_Init` gives, only the calling thread computes.
  explicit MpiExecutor(MPI_Comm communicator = MPI_COMM_WORLD, int threads = 0)
      : threads_(checked(threads)),
        channel_(communicator),
        has_threads_(channel_.allows_threads()) {
    const int share = channel_.share_of_cores();
    if (!has_threads_) {
      threads_ = 1;
    } else if (threads == 0) {
      threads_ = std::min(share, max_threads);
    }
  }

  /// This process's rank in the communicator.
  [[nodiscard]] int rank() const { return channel_.rank(); }
  /// The number of ranks.
  [[nodiscard]] int ranks() const { return channel_.size(); }
  /// The number of threads that compute in this rank.
  [[nodiscard]] int threads() const { return threads_; }

  /// See Executor::run. If several tasks throw, every rank gets the exception of the first in
  /// order. Between ranks it keeps its message, and its type if that is `std::domain_error`,
  /// `std::invalid_argument` or `std::bad_alloc`; others become `std::logic_error` or
  /// `std::runtime_error`.
  void run(std::size_t count, const Work& work, const Collect& collect) const override {
    if (!is_distributed()) {
      ThreadExecutor(threads_).run(count, work, collect);
      return;
    }
    const std::size_t threads = std::min(static_cast<std::size_t>(threads_), count);
    std::exception_ptr error;
    communicate([&] {
      if (!has_threads_) {
        error = detail::run_in_lockstep(channel_, count, work, collect);
        return;
      }
      error = is_root() ? detail::lead_ranks(channel_, threads, count, work, collect)
                        : detail::follow_root(channel_, threads, count, work);
    });
    if (error) {
      std::rethrow_exception(error);
    }
  }

  void share(Bytes& bytes) const override {
    if (is_distributed()) {
      communicate([&] { channel_.broadcast(bytes); });
    }
  }

  [[nodiscard]] bool is_root() const override { return rank() == 0; }
  [[nodiscard]] bool is_distributed() const override { return ranks() > 1; }

  /// \cond
  [[nodiscard]] bool detail_adds_in_place() const override { return true; }
  void detail_sum(std::vector<std::uint64_t>& numbers) const override {
    if (is_distributed()) {
      communicate([&] { channel_.sum(numbers); });
    }
  }
  /// \endcond

 private:
  static int checked(int threads) {
    detail::require_between("MpiExecutor", "threads", threads, 0, max_threads);
    return threads;
  }

  void communicate(const std::function<void()>& exchange) const {
    if (busy_.exchange(true)) {
      throw std::logic_error("MpiExecutor: it is in use, and calls cannot be nested or concurrent");
    }
    try {
      exchange();
    } catch (...) {
      channel_.abort();
    }
    busy_ = false;
  }

  int threads_;
  detail::MpiChannel channel_;
  bool has_threads_;
  mutable std::atomic<bool> busy_ = false;
};

}  // namespace ssf
