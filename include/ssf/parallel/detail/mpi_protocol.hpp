/// \file
/// How the root and the other ranks share the tasks of one run.
///
/// On every rank the calling thread does nothing but pass messages, and other threads compute. So
/// the root answers promptly however long its own tasks take, and MPI is called from one thread.
#pragma once

#include <algorithm>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <stdexcept>
#include <thread>
#include <utility>
#include <vector>

#include <ssf/numerics/detail/errors.hpp>
#include <ssf/parallel/detail/bytes.hpp>
#include <ssf/parallel/detail/mpi_channel.hpp>
#include <ssf/parallel/detail/remote_error.hpp>
#include <ssf/parallel/detail/task_queue.hpp>
#include <ssf/parallel/detail/worker_pool.hpp>
#include <ssf/parallel/executor.hpp>
#include <ssf/parallel/threads.hpp>

namespace ssf::detail {

/// Each look for a message interrupts the threads that compute. So while they all have work, the
/// root looks this seldom, and another rank looks only when a task ends, or this seldom.
constexpr std::chrono::milliseconds busy_root_pause(1);
constexpr std::chrono::milliseconds busy_rank_pause(20);

/// The root's side of a run: it hands tasks to the other ranks as they become free.
class MpiDispatcher {
 public:
  MpiDispatcher(const MpiChannel& channel, TaskQueue& queue,
                const std::vector<std::uint64_t>& threads)
      : channel_(&channel), outbox_(channel), queue_(&queue), ranks_(threads.size()) {
    for (std::size_t rank = 0; rank < threads.size(); ++rank) {
      ranks_[rank].threads = threads[rank];
      all_threads_ += threads[rank];
    }
  }

  /// Gives a task to every free thread, one rank after another so that the costliest are spread.
  void offer_to_all() {
    for (bool taken = true; taken;) {
      taken = false;
      for (int rank = 1; rank < channel_->size(); ++rank) {
        taken = offer(rank) || taken;
      }
    }
  }

  /// Returns when no task is left to start and the other ranks have answered for all of theirs.
  void serve() {
    Backoff backoff;
    while (outstanding_ > 0 || queue_->remaining() > 0) {
      if (const auto arrival = channel_->poll()) {
        receive(*arrival);
        while (offer(arrival->rank)) {
        }
        backoff = {};
      } else if (most_spare() > 0) {
        std::this_thread::sleep_for(busy_root_pause);
      } else {
        backoff.sleep();
      }
      if (std::exchange(held_back_, false)) {
        offer_to_all();
      }
    }
  }

  /// Ends the run on the other ranks.
  void dismiss(const Bytes& verdict) {
    for (int rank = 1; rank < channel_->size(); ++rank) {
      outbox_.send(rank, MpiChannel::end_tag, verdict);
    }
    outbox_.flush();
  }

 private:
  struct Rank {
    std::size_t threads = 0;
    std::size_t held = 0;   // the tasks that it has not yet answered
    std::size_t spare = 0;  // how many each thread should have waiting
  };

  // The last tasks are never made to wait for a thread that is busy.
  [[nodiscard]] std::size_t most_spare() const {
    return queue_->remaining() / (2 * all_threads_ + 1);
  }

  bool offer(int number) {
    Rank& rank = ranks_[static_cast<std::size_t>(number)];
    const std::size_t spare = std::min(rank.spare, most_spare());
    if (rank.held >= (1 + spare) * rank.threads) {
      return false;
    }
    const auto task = queue_->try_take();
    if (!task) {
      held_back_ = true;
      return false;
    }
    Bytes message;
    append(message, *task);
    outbox_.send(number, MpiChannel::task_tag, std::move(message));
    ++rank.held;
    ++outstanding_;
    return true;
  }

  void receive(const MpiChannel::Arrival& from) {
    Rank& rank = ranks_[static_cast<std::size_t>(from.rank)];
    const Bytes header = channel_->receive(from);
    ByteReader reader(header);
    const auto task = reader.read<std::size_t>();
    rank.spare = reader.read<std::size_t>();
    Outcome outcome = reader.at_end() ? Outcome{channel_->receive(from), nullptr}
                                      : Outcome{{}, read_error(reader)};
    outbox_.tidy();
    --rank.held;
    --outstanding_;
    queue_->finish(task, std::move(outcome));
  }

  const MpiChannel* channel_;
  MpiOutbox outbox_;
  TaskQueue* queue_;
  std::vector<Rank> ranks_;
  std::size_t all_threads_ = 0;
  std::size_t outstanding_ = 0;
  bool held_back_ = false;  // whether a free thread got no task
};

/// Runs the tasks on the root, and gives the exception that ended the run, if any.
inline std::exception_ptr lead_ranks(const MpiChannel& channel, std::size_t threads,
                                     std::size_t count, const Executor::Work& work,
                                     const Executor::Collect& collect) {
  TaskQueue queue(count, collect);
  const std::vector<std::uint64_t> counts = channel.gather(count);
  for (std::size_t rank = 0; rank < counts.size(); ++rank) {
    if (counts[rank] != count) {
      queue.fail(std::make_exception_ptr(std::invalid_argument(
          "MpiExecutor: rank " + to_text(rank) + " has " + to_text(counts[rank]) +
          " tasks and the root " + to_text(count) + ", but all ranks must make the same calls")));
    }
  }
  MpiDispatcher dispatcher(channel, queue, channel.gather(threads));
  dispatcher.offer_to_all();
  {
    const ThreadGroup own(threads, [&] { queue.drain(work); });
    if (own.size() < std::min<std::size_t>(threads, 1)) {
      queue.fail(std::make_exception_ptr(std::runtime_error("MpiExecutor: no thread can start")));
    }
    try {
      dispatcher.serve();
    } catch (...) {
      channel.abort();  // before waiting for threads that wait for a lost result
    }
  }
  Bytes verdict;
  if (queue.error()) {
    append_error(verdict, queue.error());
  }
  dispatcher.dismiss(verdict);
  return queue.error();
}

/// How many tasks of this length a thread should have waiting, to hide the time of the messages.
inline std::size_t spare_tasks(std::chrono::steady_clock::duration time) {
  constexpr std::chrono::milliseconds cover(20);
  constexpr std::chrono::milliseconds shortest(1);
  constexpr std::chrono::milliseconds longest(200);  // Beside that a wait for the root is nothing.
  return time > longest
             ? 0
             : 1 + static_cast<std::size_t>(cover / std::max<decltype(time)>(time, shortest));
}

/// Runs the tasks that the root sends, and gives the exception that ended the run, if any.
inline std::exception_ptr follow_root(const MpiChannel& channel, std::size_t threads,
                                      std::size_t count, const Executor::Work& work) {
  MpiOutbox outbox(channel);
  WorkerPool pool(threads, work);
  static_cast<void>(channel.gather(count));
  static_cast<void>(channel.gather(pool.threads()));
  Backoff backoff;
  std::size_t held = 0;
  while (true) {
    while (const auto arrival = channel.poll()) {
      const Bytes message = channel.receive(*arrival);
      ByteReader reader(message);
      if (arrival->tag == MpiChannel::end_tag) {
        outbox.flush();
        return reader.at_end() ? nullptr : read_error(reader);
      }
      pool.add(reader.read<std::size_t>());
      ++held;
    }
    // A long message may leave only while its sender looks, and the root would wait for that.
    const bool is_busy = outbox.tidy() && held > 0 && held >= pool.threads();
    if (auto done = pool.take_finished(is_busy ? busy_rank_pause : backoff.next())) {
      --held;
      Bytes header;
      append(header, done->task);
      append(header, spare_tasks(done->time));
      if (done->outcome.error) {
        append_error(header, done->outcome.error);
      }
      outbox.send(0, MpiChannel::result_tag, std::move(header));
      if (!done->outcome.error) {
        outbox.send(0, MpiChannel::result_tag, std::move(done->outcome.bytes));
      }
      backoff = {};
    }
  }
}

}  // namespace ssf::detail
