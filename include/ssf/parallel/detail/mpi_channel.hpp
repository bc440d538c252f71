/// \file
/// Messages of any length between MPI ranks, without spinning while they travel.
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
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <optional>
#include <stdexcept>
#include <thread>
#include <utility>
#include <vector>

#include <ssf/parallel/detail/bytes.hpp>
#include <ssf/parallel/detail/cores.hpp>

namespace ssf::detail {

/// Pauses that lengthen while nothing happens. MPI's own waiting spins, and would take half a core
/// from the threads that compute.
class Backoff {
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

  /// Whether MPI allows every rank to have other threads besides the one that calls it. Collective.
  [[nodiscard]] bool allows_threads() const {
    int own = MPI_THREAD_SINGLE;
    int least = MPI_THREAD_SINGLE;
    MPI_Query_thread(&own);
    MPI_Allreduce(&own, &least, 1, MPI_INT, MPI_MIN, comm_);
    return least >= MPI_THREAD_FUNNELED;
  }

  /// This rank's share of the cores that the ranks on its machine may use together. Collective.
  [[nodiscard]] int share_of_cores() const {
    MPI_Comm machine = MPI_COMM_NULL;
    int neighbours = 1;
    const CoreLimits own = core_limits();
    CoreLimits together = own;
    MPI_Comm_split_type(comm_, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    MPI_Comm_size(machine, &neighbours);
    MPI_Allreduce(own.allowed.data(), together.allowed.data(), static_cast<int>(own.allowed.size()),
                  MPI_UNSIGNED_CHAR, MPI_MAX, machine);
    MPI_Comm_free(&machine);
    return std::clamp(together.count() / neighbours, 1, own.count());
  }

  static void wait(MPI_Request& request) {
    int done = 0;
    for (Backoff backoff;; backoff.sleep()) {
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
    // A point that finds nothing is what makes Open MPI look for new messages, so ask twice.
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

  /// Replaces each number by its sum over all ranks. Collective.
  void sum(std::vector<std::uint64_t>& numbers) const {
    MPI_Request request = MPI_REQUEST_NULL;
    MPI_Ibarrier(comm_, &request);
    wait(request);
    for (std::size_t start = 0; start < numbers.size(); start += piece) {
      MPI_Allreduce(MPI_IN_PLACE, numbers.data() + start,
                    static_cast<int>(std::min(piece, numbers.size() - start)), MPI_UINT64_T,
                    MPI_SUM, comm_);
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
    for (Backoff backoff; !tidy();) {
      backoff.sleep();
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

}  // namespace ssf::detail
