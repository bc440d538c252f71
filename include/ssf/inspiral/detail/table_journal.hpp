/// \file
/// The orbits that a table has solved so far, kept in a file so that its building can resume.
#pragma once

#include <cstddef>
#include <filesystem>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <ssf/inspiral/detail/archive.hpp>
#include <ssf/inspiral/detail/sparse_table.hpp>
#include <ssf/numerics/scalar.hpp>
#include <ssf/parallel/detail/runner.hpp>

namespace ssf::detail {

/// Solves orbits as tasks, and knows each on every process afterwards. An orbit is named by its
/// Degrees, or if it is off the grid by negative numbers. Only the root uses the file.
template <Real T>
class TableJournal {
 public:
  /// `settings` must be the same when it resumes. The executor must outlive it.
  TableJournal(const std::filesystem::path& path, const Archive& settings, const Executor& executor)
      : executor_(executor) {
    if (path.empty()) {
      return;
    }
    file_.emplace(path, "table journal");
    std::vector<std::string> records;
    // As the collection of a task, an error on the root reaches every process.
    executor.run(
        1, [](std::size_t) { return Bytes(); },
        [&](std::size_t, const Bytes&) { records = open(*file_, path, settings); });
    learn(std::move(records));
  }

  /// Makes sure of these orbits. `done` is called on the root after each that had to be solved.
  void solve(std::vector<Degrees> names, const std::function<ForceSeries<T>(const Degrees&)>& work,
             const std::function<void(std::size_t, std::size_t)>& done) {
    std::erase_if(names, [this](const Degrees& name) { return known_.contains(name); });
    std::vector<std::string> records;
    executor_.run(
        names.size(),
        [&](std::size_t task) {
          Degrees name = names[task];
          ForceSeries<T> series = work(name);
          Archive record;
          record(name, series);
          Bytes bytes;
          append(bytes, record.bytes());
          return bytes;
        },
        [&](std::size_t task, const Bytes& bytes) {
          records.push_back(ByteReader(bytes).read<std::string>());
          if (file_) {
            file_->append(Archive(records.back()));
          }
          done(known_.size() + task + 1, known_.size() + names.size());
        });
    learn(std::move(records));
  }

  [[nodiscard]] const ForceSeries<T>& at(const Degrees& name) const { return known_.at(name); }

 private:
  static std::vector<std::string> open(const RecordFile<T>& file, const std::filesystem::path& path,
                                       const Archive& settings) {
    if (!std::filesystem::exists(path)) {
      file.write(settings);
    }
    std::vector<std::string> records;
    for (const Archive& record : file.read(true)) {
      records.push_back(record.bytes());
    }
    if (records.front() != settings.bytes()) {
      file.fail("was begun for another region or tolerance");
    }
    records.erase(records.begin());
    return records;
  }

  void learn(std::vector<std::string> records) {
    share_value(executor_, records);
    for (std::string& record : records) {
      Degrees name{};
      ForceSeries<T> series;
      Archive(std::move(record))(name, series);
      known_.emplace(name, std::move(series));
    }
  }

  const Executor& executor_;
  std::optional<RecordFile<T>> file_;
  std::map<Degrees, ForceSeries<T>> known_;
};

}  // namespace ssf::detail
