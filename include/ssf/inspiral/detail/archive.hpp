/// \file
/// Files that hold numbers exactly, and read alike on every machine. docs/file-formats.md gives
/// their layout.
#pragma once

#include <boost/crc.hpp>

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <fstream>
#include <limits>
#include <optional>
#include <sstream>
#include <stdexcept>
#include <string>
#include <string_view>
#include <system_error>
#include <type_traits>
#include <utility>
#include <vector>

#include <ssf/numerics/detail/errors.hpp>
#include <ssf/numerics/scalar.hpp>
#include <ssf/parallel/detail/bytes.hpp>

namespace ssf::detail {

/// A row of 64-bit little-endian words, which is being written or being read. So one function,
/// which names each member once, serves both to save and to load.
class Archive {
 public:
  static constexpr std::size_t word_bytes = 8;

  /// For writing.
  Archive() = default;
  /// For reading.
  explicit Archive(std::string bytes) : bytes_(std::move(bytes)), reading_(true) {}

  [[nodiscard]] const std::string& bytes() const { return bytes_; }

  template <class... X>
  void operator()(X&... members) {
    (transfer(members), ...);
  }

  /// Makes a list as long as the stored one.
  template <std::default_initializable X>
  void length(std::vector<X>& list) {
    std::size_t count = list.size();
    transfer(count);
    expect(reading_ ? count : 0);
    list.resize(count);
  }

 private:
  template <class X>
  void transfer(X& x) {
    if constexpr (std::same_as<X, double>) {
      x = __builtin_bit_cast(double, word(__builtin_bit_cast(std::uint64_t, x)));
    } else if constexpr (std::integral<X> || std::is_enum_v<X>) {
      x = static_cast<X>(static_cast<std::int64_t>(word(static_cast<std::uint64_t>(x))));
    } else if constexpr (Real<X>) {
      SplitReal<X> split = SplitReal<X>::of(x);
      (*this)(split.part, split.exponent);
      x = split.value();
    } else if constexpr (requires { x.transfer(*this); }) {
      x.transfer(*this);
    } else {
      if constexpr (requires { x.resize(0); }) {
        length(x);
      }
      for (auto& element : x) {
        transfer(element);
      }
    }
  }

  std::uint64_t word(std::uint64_t value) {
    expect(reading_ ? 1 : 0);
    std::uint64_t stored = 0;
    for (std::size_t i = 0; i < word_bytes; ++i) {
      if (!reading_) {
        bytes_.push_back(static_cast<char>(value >> (8 * i)));
      }
      stored |= std::uint64_t{static_cast<unsigned char>(bytes_[place_++])} << (8 * i);
    }
    return stored;
  }

  void expect(std::size_t words) const {
    if (words > (bytes_.size() - place_) / word_bytes) {
      throw std::invalid_argument("a stored record ends too early");
    }
  }

  std::string bytes_;
  std::size_t place_ = 0;
  bool reading_ = false;
};

/// A file of one kind: a line that names it, and then records, each with its length and checksum.
/// The first record holds the version of the format and the digits of the scalar type.
template <Real T>
class RecordFile {
 public:
  RecordFile(std::filesystem::path path, std::string_view kind)
      : path_(std::move(path)), kind_(kind), title_("kerr-ssf " + kind_ + "\n") {}

  /// Replaces the file, or leaves the old one as it is if that fails.
  void write(const Archive& record) const {
    std::int64_t version = format_version;
    int digits = std::numeric_limits<T>::digits;
    Archive header;
    header(version, digits);
    const std::filesystem::path draft = path_.string() + ".new";
    std::ofstream file(draft, std::ios::binary);
    file << title_ << framed(header) << framed(record);
    file.close();
    std::error_code error;
    if (file) {
      std::filesystem::rename(draft, path_, error);
    }
    if (!file || error) {
      std::filesystem::remove(draft, error);
      fail("cannot be written");
    }
  }

  void append(const Archive& record) const {
    std::ofstream file(path_, std::ios::binary | std::ios::app);
    if (!(file << framed(record) << std::flush)) {
      fail("cannot be written");
    }
  }

  /// The records after the first. If the file `may_be_cut`, a last one that is not whole is
  /// removed.
  [[nodiscard]] std::vector<Archive> read(bool may_be_cut = false) const {
    std::ifstream file(path_, std::ios::binary);
    std::string title(title_.size(), '\0');
    std::error_code error;
    if (!file || std::filesystem::is_directory(path_, error)) {
      fail("cannot be read");
    }
    if (!file.read(title.data(), static_cast<std::streamsize>(title.size())) || title != title_) {
      fail("is not a " + kind_ + " of kerr-ssf");
    }
    std::ostringstream stream;
    stream << file.rdbuf();
    const std::string bytes = stream.str();
    std::vector<Archive> records;
    std::size_t place = 0;
    while (const std::optional<std::size_t> size = size_at(bytes, place)) {
      records.emplace_back(bytes.substr(place + Archive::word_bytes, *size));
      const std::string whole = framed(records.back());
      if (bytes.compare(place, whole.size(), whole) != 0) {
        fail("is damaged: a checksum is wrong");
      }
      place += whole.size();
    }
    if (records.size() < 2 || (place < bytes.size() && !may_be_cut)) {
      fail("is cut short");
    }
    check_header(records.front());
    if (place < bytes.size()) {
      std::filesystem::resize_file(path_, title_.size() + place);
    }
    records.erase(records.begin());
    return records;
  }

  [[noreturn]] void fail(const std::string& cause) const {
    throw std::invalid_argument("the file '" + path_.string() + "' " + cause);
  }

 private:
  static constexpr std::int64_t format_version = 1;

  static std::string framed(const Archive& record) {
    std::size_t size = record.bytes().size();
    boost::crc_32_type crc;
    crc.process_bytes(record.bytes().data(), size);
    std::uint64_t checksum = crc.checksum();
    Archive before;
    Archive after;
    before(size);
    after(checksum);
    return before.bytes() + record.bytes() + after.bytes();
  }

  /// That of the record at a place, if it is whole.
  static std::optional<std::size_t> size_at(const std::string& bytes, std::size_t place) {
    constexpr std::size_t frame = 2 * Archive::word_bytes;
    if (bytes.size() - place < frame) {
      return std::nullopt;
    }
    std::size_t size = 0;
    Archive(bytes.substr(place, Archive::word_bytes))(size);
    return size <= bytes.size() - place - frame ? std::optional(size) : std::nullopt;
  }

  void check_header(Archive& header) const {
    std::int64_t version = 0;
    int digits = 0;
    header(version, digits);
    if (version != format_version) {
      fail("has the format version " + to_text(version) + ", but this release reads " +
           to_text(format_version));
    }
    if (digits != std::numeric_limits<T>::digits) {
      fail("holds numbers of " + to_text(digits) + " bits, but those asked for have " +
           to_text(std::numeric_limits<T>::digits));
    }
  }

  std::filesystem::path path_;
  std::string kind_;
  std::string title_;
};

}  // namespace ssf::detail
