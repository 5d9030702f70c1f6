#include "bytecode/dex/code_item.h"

#include <algorithm>
#include <cstdlib>
#include <unordered_map>

#include <fmt/format.h>

#include "bytecode/descriptor.h"

namespace hindsight::bytecode::dex {
namespace {

/// Runs the state machine of a `debug_info_item`.
class DebugInfoReader {
 public:
  DebugInfoReader(const DexFile& file, std::uint32_t offset, Address end)
      : file_(file), stream_(file.at(offset)), end_(end) {}

  DebugInfo read(const std::vector<program::Register>& parameters, bool is_static) && {
    line_ = stream_.uleb128();
    std::size_t next = 0;
    if (!is_static) open(parameters[next++], file_.program().symbol("this"));
    for (std::uint32_t left = stream_.uleb128(); left > 0; --left, ++next) {
      const Symbol name = optional_name();
      if (next < parameters.size()) open(parameters[next], name);
    }
    while (step(stream_.u8())) {
    }
    return std::move(info_);
  }

 private:
  enum Step { End, AdvancePc, AdvanceLine, Start, StartGeneric, Close, Restart, Prologue, Epilogue, SetFile, Special };

  bool step(unsigned code) {
    switch (code) {
      case End: return false;
      case AdvancePc: advance(stream_.uleb128()); break;
      case AdvanceLine: line_ += static_cast<std::uint32_t>(stream_.sleb128()); break;
      case Start:
      case StartGeneric: {
        const program::Register holder(stream_.uleb128());
        open(holder, optional_name());
        stream_.uleb128();                            // The type.
        if (code == StartGeneric) stream_.uleb128();  // The generic signature.
        break;
      }
      case Close: close(program::Register(stream_.uleb128())); break;
      case Restart: {
        const program::Register holder(stream_.uleb128());
        if (const auto last = latest_.find(holder); last != latest_.end())
          open(holder, info_.locals[last->second].name);
        break;
      }
      case Prologue:
      case Epilogue: break;
      case SetFile: stream_.uleb128(); break;
      default:
        line_ += (code - Special) % 15 - 4;
        advance((code - Special) / 15);
        info_.positions.push_back({address_, line_});
    }
    return true;
  }

  void advance(std::uint32_t units) { address_ += std::min(units, end_ - address_); }

  Symbol optional_name() {
    const std::uint32_t index = stream_.uleb128() - 1;
    return index == kNoIndex ? Symbol() : file_.string(index);
  }

  void open(program::Register holder, Symbol name) {
    close(holder);
    if (!name) return;
    latest_[holder] = info_.locals.size();
    info_.locals.push_back({holder, name, address_, end_});
  }

  void close(program::Register holder) {
    const auto last = latest_.find(holder);
    if (last != latest_.end()) info_.locals[last->second].end = std::min(info_.locals[last->second].end, address_);
  }

  const DexFile& file_;
  ByteReader stream_;
  Address end_;
  Address address_ = 0;
  std::uint32_t line_ = 0;
  /// For each register, its last entry in `info_.locals`.
  std::unordered_map<program::Register, std::size_t> latest_;
  DebugInfo info_;
};

}  // namespace

std::uint32_t DebugInfo::line_at(Address address) const {
  const auto after = std::ranges::upper_bound(positions, address, {}, &Position::address);
  return after == positions.begin() ? 0 : std::prev(after)->line;
}

CodeItem::CodeItem(const DexFile& file, std::uint32_t offset, const program::Signature& signature, bool is_static)
    : file_(file), is_static_(is_static) {
  ByteReader item = file.at(offset);
  register_count_ = item.u16();
  const std::uint32_t incoming = item.u16();
  item.skip(2);  // The outgoing registers.
  try_count_ = item.u16();
  debug_offset_ = item.u32();
  code_ = item.slice(std::uint64_t{item.u32()} * 2);
  tries_offset_ = item.position() + code_.remaining() % 4;

  // The arguments arrive in the last registers.
  std::uint32_t next = register_count_ - incoming;
  if (!is_static) parameters_.emplace_back(next++);
  for (const Symbol type : signature.parameters) {
    parameters_.emplace_back(next);
    next += is_wide(type) ? 2 : 1;
  }
  if (incoming > register_count_ || next != register_count_)
    throw InputError("its registers do not fit its parameters");
}

std::vector<program::Handler> CodeItem::handlers() const {
  std::vector<program::Handler> handlers;
  constexpr std::size_t kTrySize = 8;
  for (std::size_t i = 0; i < try_count_; ++i) {
    ByteReader entry = file_.at(tries_offset_ + i * kTrySize);
    const Address begin = entry.u32();
    const Address end = begin + entry.u16();
    ByteReader list = file_.at(tries_offset_ + try_count_ * kTrySize + entry.u16());
    // Its size counts the typed handlers, and is not positive if a catch-all follows them.
    const std::int64_t size = list.sleb128();
    limit_table_entries(handlers.size() + std::abs(size));
    for (std::int64_t left = std::abs(size); left > 0; --left) {
      handlers.push_back({begin, end, file_.type(list.uleb128()), list.uleb128()});
    }
    if (size <= 0) handlers.push_back({begin, end, Symbol(), list.uleb128()});
  }
  return handlers;
}

DebugInfo CodeItem::debug_info() const {
  if (debug_offset_ == 0) return {};
  return DebugInfoReader(file_, debug_offset_, end()).read(parameters_, is_static_);
}

void limit_table_entries(std::uint64_t count) {
  constexpr std::uint64_t kMost = 1 << 20;
  if (count > kMost) throw InputError(fmt::format("its tables are over the limit of {} entries", kMost));
}

}  // namespace hindsight::bytecode::dex
