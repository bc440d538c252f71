/// \file
/// Small operations on strings.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace ssf::cli {

/// What a search in a string gives if it finds nothing.
inline constexpr std::size_t npos = std::string_view::npos;

/// The text without the blanks at either end.
std::string_view trim(std::string_view text);

/// The text with its ASCII letters in lower case.
std::string lower_case(std::string_view text);

/// The pieces between the separators. There is always at least one.
std::vector<std::string_view> split(std::string_view text, char separator);

/// The pieces with the separator between them.
std::string join(const std::vector<std::string>& pieces, std::string_view separator);

/// The text with spaces after it up to this width, and at least one.
std::string pad(std::string_view text, std::size_t width);

/// The text with every `from` replaced by `to`.
std::string replace_all(std::string_view text, std::string_view from, std::string_view to);

/// The text with its control characters spelled out, so that it prints as one harmless line.
std::string printable(std::string_view text);

/// A user's text as a message cites it: in quotes, and shortened if long.
std::string cite(std::string_view text);

}  // namespace ssf::cli
