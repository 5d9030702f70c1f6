#include "lsp/framing.h"

#include <algorithm>
#include <cctype>
#include <charconv>
#include <utility>

#include <fmt/format.h>

#include "support/text.h"

namespace hindsight::lsp {
namespace {

/// The field may follow the remains of a message whose length was wrong, so it need not start the line.
std::optional<std::size_t> content_length(std::string_view line) {
  constexpr std::string_view kField = "content-length:";
  const auto field = std::ranges::find_end(line, kField, {}, [](unsigned char letter) { return std::tolower(letter); });
  if (field.empty()) return std::nullopt;
  const std::string_view digits = trim(std::string_view(field.end(), line.end()));
  std::size_t length = 0;
  const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), length);
  return error == std::errc() && end == digits.data() + digits.size() ? std::optional(length) : std::nullopt;
}

/// Copying and printing JSON are recursive, so depth is refused before anything is parsed.
bool nests_too_deeply(std::string_view json) {
  std::size_t depth = 0;
  bool in_string = false;
  for (std::size_t at = 0; at < json.size(); ++at) {
    const char letter = json[at];
    if (letter == '"') {
      in_string = !in_string;
    } else if (in_string) {
      at += letter == '\\' ? 1 : 0;
    } else if (letter == '[' || letter == '{') {
      if (++depth > kMaxJsonDepth) return true;
    } else if ((letter == ']' || letter == '}') && depth > 0) {
      --depth;
    }
  }
  return false;
}

}  // namespace

std::vector<Frame> Deframer::feed(std::string_view bytes) {
  std::vector<Frame> frames;
  while (!bytes.empty()) {
    if (state_ == State::Header) read_header(bytes, frames);
    if (state_ != State::Header) read_body(bytes, frames);
  }
  return frames;
}

void Deframer::read_header(std::string_view& bytes, std::vector<Frame>& frames) {
  const std::size_t end = std::min(bytes.find('\n'), bytes.size());
  text_ += bytes.substr(0, end);
  if (text_.size() > kMaxHeaderLineBytes) text_.erase(0, text_.size() - kMaxHeaderLineBytes);
  const bool line_ends = end < bytes.size();
  bytes.remove_prefix(line_ends ? end + 1 : end);
  if (!line_ends) return;

  const std::string line = std::exchange(text_, {});
  if (!trim(line).empty()) {
    has_header_ = true;
    if (const auto length = content_length(line)) length_ = length;
  } else if (std::exchange(has_header_, false)) {
    end_header(frames);
  }
}

void Deframer::end_header(std::vector<Frame>& frames) {
  if (!length_) {
    frames.push_back({.fault = "a message has no valid Content-Length"});
  } else if (*length_ > max_message_bytes_) {
    frames.push_back(
        {.fault = fmt::format("a message of {} bytes is over the limit of {}", *length_, max_message_bytes_)});
    state_ = State::Skipping;
  } else {
    state_ = State::Body;
  }
}

void Deframer::read_body(std::string_view& bytes, std::vector<Frame>& frames) {
  const std::string_view part = bytes.substr(0, *length_);
  bytes.remove_prefix(part.size());
  *length_ -= part.size();
  if (state_ == State::Body) text_ += part;
  if (*length_ > 0) return;

  length_.reset();
  if (std::exchange(state_, State::Header) == State::Skipping) return;
  std::string body = std::exchange(text_, {});
  if (nests_too_deeply(body)) {
    frames.push_back({.fault = fmt::format("a message nests more than {} levels deep", kMaxJsonDepth)});
  } else {
    frames.push_back({.body = std::move(body)});
  }
}

std::string frame(std::string_view body) { return fmt::format("Content-Length: {}\r\n\r\n{}", body.size(), body); }

}  // namespace hindsight::lsp
