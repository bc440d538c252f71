#include "text.hpp"

#include <cstddef>

namespace ssf::cli {

std::string_view trim(std::string_view text) {
  constexpr std::string_view blanks = " \t\f\v";
  const std::size_t first = text.find_first_not_of(blanks);
  if (first == npos) {
    return {};
  }
  return text.substr(first, text.find_last_not_of(blanks) - first + 1);
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) {
    if (c >= 'A' && c <= 'Z') {
      c = static_cast<char>(c - 'A' + 'a');
    }
  }
  return lower;
}

std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> pieces;
  for (std::size_t end = text.find(separator); end != npos; end = text.find(separator)) {
    pieces.push_back(text.substr(0, end));
    text.remove_prefix(end + 1);
  }
  pieces.push_back(text);
  return pieces;
}

std::string join(const std::vector<std::string>& pieces, std::string_view separator) {
  std::string result;
  for (std::size_t i = 0; i < pieces.size(); ++i) {
    result.append(i > 0 ? separator : "").append(pieces[i]);
  }
  return result;
}

std::string pad(std::string_view text, std::size_t width) {
  return std::string(text).append(text.size() < width ? width - text.size() : 1, ' ');
}

std::string replace_all(std::string_view text, std::string_view from, std::string_view to) {
  std::string result;
  for (std::size_t at = text.find(from); at != npos; at = text.find(from)) {
    result.append(text.substr(0, at)).append(to);
    text.remove_prefix(at + from.size());
  }
  return result.append(text);
}

std::string printable(std::string_view text) {
  constexpr std::string_view hexadecimal = "0123456789abcdef";
  std::string result;
  for (const char c : text) {
    const auto byte = static_cast<unsigned char>(c);
    if (byte < 0x20 || byte == 0x7f) {
      result += {'\\', 'x', hexadecimal[byte / 16], hexadecimal[byte % 16]};
    } else {
      result += c;
    }
  }
  return result;
}

std::string cite(std::string_view text) {
  std::size_t length = 80;
  if (text.size() <= length) {
    return "'" + printable(text) + "'";
  }
  while (length > 0 && (static_cast<unsigned char>(text[length]) & 0xc0U) == 0x80U) {
    --length;  // Never cut inside a UTF-8 character.
  }
  return "'" + printable(text.substr(0, length)) + "...'";
}

}  // namespace ssf::cli
