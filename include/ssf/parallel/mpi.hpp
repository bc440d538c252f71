/// \file
/// The executor that spreads tasks over MPI ranks, and over threads inside each. This is the only
/// header that needs MPI.
///
/// On every rank the calling thread does nothing but pass messages, and other threads compute. So
/// the root answers at once however long its own tasks take, and MPI is called from one thread.
#pragma once

// Only the C interface is used.
#if !defined(OMPI_SKIP_MPICXX)
#define OMPI_SKIP_MPICXX 1
#endif
#if !defined(MPICH_SKIP_MPICXX)
#define MPICH_SKIP_MPICXX 1
#endif
#include <mpi.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <exception>
#include <functional>
#include <optional>
#include <stdexcept>
#include <string>
#include <thread>
#include <utility>
#include <vector>

#include <ssf/numerics/errors.hpp>
#include <ssf/parallel/bytes.hpp>
#include <ssf/parallel/executor.hpp>
#include <ssf/parallel/remote_error.hpp>
#include <ssf/parallel/task_queue.hpp>
#include <ssf/parallel/threads.hpp>
#include <ssf/parallel/workshop.hpp>

namespace ssf {
namespace detail {

/// Pauses that lengthen while nothing happens. MPI's own waiting spins, and would take half a core
/// from the threads that compute.
class Patience {
 public:
  std::chrono::microseconds next() { return std::exchange(pause_, std::min(2 * pause_, longest)); }
  void sleep() { std::this_thread::sleep_for(next()); }

 private:
  static constexpr std::chrono::microseconds longest{200};
  std::chrono::microseconds pause_{25};
};

/// A private copy of a communicator, which carries messages of any length. Rank 0 is the root.
class MpiChannel {
 public:
  enum Tag : int { task_tag, end_tag, result_tag };
  struct Arrival {
    int rank;
    int tag;
  };
  /// MPI counts in int, so long messages go in pieces.
  static constexpr std::size_t piece = std::size_t{16} << 20U;

  explicit MpiChannel(MPI_Comm communicator) {
    int started = 0;
    MPI_Initialized(&started);
    if (started == 0 || finalized()) {
      throw std::invalid_argument("MpiExecutor: it must be made between MPI_Init and MPI_Finalize");
    }
    int joins_two_groups = 0;
    if (communicator != MPI_COMM_NULL) {
      MPI_Comm_test_inter(communicator, &joins_two_groups);
    }
    if (communicator == MPI_COMM_NULL || joins_two_groups != 0) {
      throw std::invalid_argument(
          "MpiExecutor: communicator must be neither MPI_COMM_NULL nor an intercommunicator");
    }
    if (MPI_Comm_dup(communicator, &comm_) != MPI_SUCCESS) {
      throw std::runtime_error("MpiExecutor: the communicator cannot be duplicated");
    }
    MPI_Comm_set_errhandler(comm_, MPI_ERRORS_ARE_FATAL);
    MPI_Comm_rank(comm_, &rank_);
    MPI_Comm_size(comm_, &size_);
  }
  MpiChannel(const MpiChannel&) = delete;
  MpiChannel& operator=(const MpiChannel&) = delete;
  ~MpiChannel() {
    if (!finalized()) {
      MPI_Comm_free(&comm_);
    }
  }

  [[nodiscard]] int rank() const { return rank_; }
  [[nodiscard]] int size() const { return size_; }

  /// The number of ranks on this rank's machine. Collective.
  [[nodiscard]] int neighbours() const {
    MPI_Comm machine = MPI_COMM_NULL;
    int count = 1;
    MPI_Comm_split_type(comm_, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    MPI_Comm_size(machine, &count);
    MPI_Comm_free(&machine);
    return count;
  }

  static void wait(MPI_Request& request) {
    int done = 0;
    for (Patience patience;; patience.sleep()) {
      MPI_Test(&request, &done, MPI_STATUS_IGNORE);
      if (done != 0) {
        return;
      }
    }
  }

  /// Starts to send, and gives a request for each piece. The bytes must stay in place until all are
  /// done. A piece that is not full, and may be empty, ends the message.
  [[nodiscard]] std::vector<MPI_Request> post(int rank, Tag tag, const Bytes& bytes) const {
    std::vector<MPI_Request> requests(bytes.size() / piece + 1, MPI_REQUEST_NULL);
    for (std::size_t i = 0; i < requests.size(); ++i) {
      const std::size_t size = std::min(piece, bytes.size() - i * piece);
      MPI_Isend(bytes.data() + i * piece, static_cast<int>(size), MPI_BYTE, rank, tag, comm_,
                &requests[i]);
    }
    return requests;
  }

  /// Who has sent a message, if anybody has.
  [[nodiscard]] std::optional<Arrival> poll() const {
    // A probe that finds nothing is what makes Open MPI look for new messages, so ask twice.
    for (int round = 0; round < 2; ++round) {
      int found = 0;
      MPI_Status status;
      MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, comm_, &found, &status);
      if (found != 0) {
        return Arrival{status.MPI_SOURCE, status.MPI_TAG};
      }
    }
    return std::nullopt;
  }

  [[nodiscard]] Bytes receive(const Arrival& from) const {
    Bytes bytes;
    for (std::size_t start = 0; start == bytes.size(); start += piece) {
      MPI_Status status;
      int size = 0;
      MPI_Probe(from.rank, from.tag, comm_, &status);
      MPI_Get_count(&status, MPI_BYTE, &size);
      bytes.resize(start + static_cast<std::size_t>(size));
      MPI_Request request = MPI_REQUEST_NULL;
      MPI_Irecv(bytes.data() + start, size, MPI_BYTE, from.rank, from.tag, comm_, &request);
      wait(request);
    }
    return bytes;
  }

  /// Every rank's number, on the root. Collective.
  [[nodiscard]] std::vector<std::uint64_t> gather(std::uint64_t number) const {
    std::vector<std::uint64_t> all(rank_ == 0 ? static_cast<std::size_t>(size_) : 0);
    MPI_Request request = MPI_REQUEST_NULL;
    MPI_Igather(&number, 1, MPI_UINT64_T, all.data(), 1, MPI_UINT64_T, 0, comm_, &request);
    wait(request);
    return all;
  }

  /// Gives every rank the bytes of the root. Collective.
  void broadcast(Bytes& bytes) const {
    std::uint64_t size = bytes.size();
    MPI_Request request = MPI_REQUEST_NULL;
    MPI_Ibcast(&size, 1, MPI_UINT64_T, 0, comm_, &request);
    wait(request);
    bytes.resize(size);
    for (std::size_t start = 0; start < size; start += piece) {
      MPI_Bcast(bytes.data() + start, static_cast<int>(std::min(piece, bytes.size() - start)),
                MPI_BYTE, 0, comm_);
    }
  }

  /// Ends the job. It is all that a rank can do if it has no memory for the messages themselves.
  void abort() const { MPI_Abort(comm_, 1); }

 private:
  static bool finalized() {
    int ended = 0;
    MPI_Finalized(&ended);
    return ended != 0;
  }

  MPI_Comm comm_ = MPI_COMM_NULL;
  int rank_ = 0;
  int size_ = 1;
};

/// Messages on their way, so that the sender need not wait for the receiver.
class MpiOutbox {
 public:
  explicit MpiOutbox(const MpiChannel& channel) : channel_(&channel) {}

  void send(int rank, MpiChannel::Tag tag, Bytes bytes) {
    Message& message = messages_.emplace_back(Message{std::move(bytes), {}});
    message.requests = channel_->post(rank, tag, message.bytes);
  }

  /// Frees the oldest messages, as far as they have left. Returns whether all have.
  bool tidy() {
    for (; !messages_.empty(); messages_.pop_front()) {
      std::vector<MPI_Request>& requests = messages_.front().requests;
      int done = 0;
      MPI_Testall(static_cast<int>(requests.size()), requests.data(), &done, MPI_STATUSES_IGNORE);
      if (done == 0) {
        return false;
      }
    }
    return true;
  }

  /// Must be called before the outbox is destroyed.
  void flush() {
    for (Patience patience; !tidy();) {
      patience.sleep();
    }
  }

 private:
  struct Message {
    Bytes bytes;
    std::vector<MPI_Request> requests;
  };

  const MpiChannel* channel_;
  std::deque<Message> messages_;
};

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
    Patience patience;
    while (outstanding_ > 0 || queue_->remaining() > 0) {
      if (const auto arrival = channel_->poll()) {
        receive(*arrival);
        while (offer(arrival->rank)) {
        }
        patience = {};
      } else {
        patience.sleep();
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
  bool offer(int number) {
    Rank& rank = ranks_[static_cast<std::size_t>(number)];
    const std::size_t spare = std::min(rank.spare, queue_->remaining() / (2 * all_threads_ + 1));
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
  return static_cast<std::size_t>(cover / std::max<decltype(time)>(time, shortest));
}

/// Runs the tasks that the root sends, and gives the exception that ended the run, if any.
inline std::exception_ptr follow_root(const MpiChannel& channel, std::size_t threads,
                                      std::size_t count, const Executor::Work& work) {
  MpiOutbox outbox(channel);
  Workshop workshop(threads, work);
  static_cast<void>(channel.gather(count));
  static_cast<void>(channel.gather(workshop.threads()));
  Patience patience;
  while (true) {
    while (const auto arrival = channel.poll()) {
      const Bytes message = channel.receive(*arrival);
      ByteReader reader(message);
      if (arrival->tag == MpiChannel::end_tag) {
        outbox.flush();
        return reader.at_end() ? nullptr : read_error(reader);
      }
      workshop.add(reader.read<std::size_t>());
    }
    outbox.tidy();
    if (auto done = workshop.take_finished(patience.next())) {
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
      patience = {};
    }
  }
}

}  // namespace detail

/// Runs tasks on all ranks of a communicator, and on several threads in each. A thread takes the
/// next task as it becomes free. Rank 0 is the root, and computes too.
///
/// The caller owns `MPI_Init` and `MPI_Finalize`. MPI is only called from the thread that calls the
/// executor, so `MPI_THREAD_FUNNELED` is enough. Every rank must construct the executor and make
/// the same calls on it, one at a time. Its messages never mix with the caller's.
class MpiExecutor final : public Executor {
 public:
  /// Uses this many threads in this rank, or with 0, the rank's share of its machine's cores.
  explicit MpiExecutor(MPI_Comm communicator = MPI_COMM_WORLD, int threads = 0)
      : threads_(checked(threads)), channel_(communicator) {
    const int share = static_cast<int>(std::thread::hardware_concurrency()) / channel_.neighbours();
    if (threads == 0) {
      threads_ = std::clamp(share, 1, detail::usable_cores());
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
  mutable std::atomic<bool> busy_ = false;
};

}  // namespace ssf
