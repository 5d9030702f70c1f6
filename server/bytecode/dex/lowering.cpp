#include "bytecode/dex/lowering.h"

#include <algorithm>
#include <array>
#include <utility>

#include <fmt/format.h>

#include "bytecode/descriptor.h"
#include "bytecode/dex/arithmetic.h"
#include "bytecode/dex/encoded_value.h"
#include "program/operands.h"
#include "program/validation.h"

namespace hindsight::bytecode::dex {
namespace {

using program::Dispatch;
using program::Pc;
using program::Register;

constexpr std::array kComparisonOrder{Comparison::Equal,          Comparison::NotEqual, Comparison::Less,
                                      Comparison::GreaterOrEqual, Comparison::Greater,  Comparison::LessOrEqual};

/// Emits operations whose jumps hold addresses, then turns every address into a pc.
class MethodLowering {
 public:
  MethodLowering(const DexFile& file, const ClassContext& context, const CodeItem& code)
      : file_(file),
        context_(context),
        code_(code),
        instructions_(decode_instructions(code.code())),
        scratch_(code.register_count()),
        scratch_array_(code.register_count() + 1) {}

  program::Body run() && {
    body_.register_count = code_.register_count() + 2;
    body_.parameters = code_.parameters();
    body_.code.reserve(instructions_.size());
    const DebugInfo debug = code_.debug_info();
    const SourceMap source_map = read_source_map(file_, context_);
    const bool use_addresses = debug.positions.empty() && context_.missing_lines == MissingLines::Address;
    for (const DalvikInstruction& next : instructions_) {
      first_pcs_.push_back(static_cast<Pc>(body_.code.size()));
      line_ = use_addresses ? kAddressAsLine + next.address : source_map.call_site_line(debug.line_at(next.address));
      lower(next);
    }
    resolve_jumps();
    add_handlers();
    add_locals(debug);
    program::validate(body_);
    return std::move(body_);
  }

 private:
  /// The register of the `move-result` that follows, if there is one.
  Register take_result() {
    const std::size_t next = first_pcs_.size();
    result_taken_ = next < instructions_.size() && instructions_[next].family == Family::MoveResult;
    return result_taken_ ? instructions_[next].a : Register();
  }

  void skip_move_result(const DalvikInstruction& in) {
    if (!std::exchange(result_taken_, false)) {
      throw InputError(fmt::format("the move-result at address {} follows no call", in.address));
    }
  }

  void emit(program::Operation operation) { body_.code.push_back({std::move(operation), line_}); }
  void emit_all(std::vector<program::Operation> operations) {
    for (program::Operation& operation : operations) emit(std::move(operation));
  }
  void emit_opaque(Register to, std::string_view type) { emit(program::Opaque{to, file_.program().symbol(type)}); }

  void lower(const DalvikInstruction& in) {
    switch (in.family) {
      // Dropped, because one that pads a table may come last.
      case Family::Nop: return;
      case Family::Move: return emit(program::Move{in.a, in.b});
      case Family::MoveResult: return skip_move_result(in);
      case Family::MoveException: return emit(program::Catch{in.a});
      case Family::ReturnVoid: return emit(program::Return{});
      case Family::Return: return emit(program::Return{in.a});
      case Family::Const: return emit(program::Constant{in.a, in.value});
      case Family::ConstString: return emit(program::Constant{in.a, file_.string(in.index())});
      case Family::ConstClass: return emit(program::Constant{in.a, program::ClassLiteral{file_.type(in.index())}});
      case Family::ConstMethodHandle: return emit_opaque(in.a, "java.lang.invoke.MethodHandle");
      case Family::ConstMethodType: return emit_opaque(in.a, "java.lang.invoke.MethodType");
      case Family::MonitorEnter: return emit(program::NullCheck{in.a, program::NullCheck::Reason::Monitor});
      case Family::MonitorExit: return emit(program::MonitorExit{in.a});
      case Family::CheckCast: return emit(program::Cast{in.a, in.a, file_.type(in.index())});
      case Family::InstanceOf: return emit(program::InstanceOf{in.a, in.b, file_.type(in.index())});
      case Family::ArrayLength: return emit(program::ArrayLength{in.a, in.b});
      case Family::NewInstance: return emit(program::New{in.a, file_.type(in.index())});
      case Family::NewArray: return emit(program::NewArray{in.a, file_.type(in.index()), in.b});
      case Family::FilledNewArray: return lower_filled_new_array(in);
      case Family::FillArrayData: return lower_fill_array(in);
      case Family::Throw: return emit(program::Throw{in.a});
      case Family::Goto: return emit(program::Goto{in.target()});
      case Family::PackedSwitch:
      case Family::SparseSwitch: return lower_switch(in);
      case Family::CompareFloats: return emit_opaque(in.a, "int");
      case Family::CompareLongs: return emit(program::Arithmetic{in.a, Operator::Compare, in.b, in.c});
      case Family::If:
      case Family::IfZero: return emit(program::Branch{kComparisonOrder.at(in.variant), in.a, in.b, in.target()});
      case Family::ArrayGet: return emit(program::LoadElement{in.a, in.b, in.c});
      case Family::ArrayPut: return emit(program::StoreElement{in.b, in.c, in.a});
      case Family::InstanceGet:
      case Family::StaticGet: return emit(program::LoadField{in.a, in.b, file_.field(in.index())});
      case Family::InstancePut:
      case Family::StaticPut: return emit(program::StoreField{in.b, file_.field(in.index()), in.a});
      case Family::Invoke:
      case Family::InvokeRange: return lower_invoke(in);
      case Family::InvokePolymorphic: return lower_polymorphic(in);
      case Family::InvokeCustom: return lower_custom(in);
      case Family::Unary:
      case Family::Binary:
      case Family::BinaryInPlace:
      case Family::BinaryLiteral16:
      case Family::BinaryLiteral8: return emit_all(lower_arithmetic(in, scratch_, file_.program()));
    }
  }

  /// One register for each value.
  static std::vector<Register> arguments_of(const DalvikInstruction& in, const program::Signature& signature,
                                            Dispatch dispatch) {
    std::vector<Register> arguments;
    arguments.reserve(in.list.size());
    std::size_t next = 0;
    const auto take = [&](std::size_t width) {
      if (next < in.list.size()) arguments.push_back(in.list[next]);
      next += width;
    };
    if (dispatch != Dispatch::Static) take(1);
    for (const Symbol type : signature.parameters) take(is_wide(type) ? 2 : 1);
    if (next != in.list.size()) {
      throw InputError(fmt::format("the call at address {} has the wrong number of arguments", in.address));
    }
    return arguments;
  }

  void emit_call(const DalvikInstruction& in, Dispatch dispatch, const program::MethodRef& method) {
    emit(program::Invoke{take_result(), dispatch, method, arguments_of(in, *method.signature, dispatch)});
  }

  /// Whichever class `invoke-super` names, the search starts at the caller's superclass. An interface is taken as
  /// named.
  Symbol start_of_super_search(Symbol named) const {
    const bool is_interface = std::ranges::count(context_.interfaces, named) > 0 ||
                              (context_.superclass == "java.lang.Object" && named != context_.name);
    return is_interface || !context_.superclass ? named : context_.superclass;
  }

  void lower_invoke(const DalvikInstruction& in) {
    constexpr std::size_t kSuper = 1;
    static constexpr std::array kDispatches{Dispatch::Virtual, Dispatch::Direct, Dispatch::Direct, Dispatch::Static,
                                            Dispatch::Virtual};
    program::MethodRef method = file_.method(in.index());
    if (in.variant == kSuper) method.owner = start_of_super_search(method.owner);
    emit_call(in, kDispatches.at(in.variant), method);
  }

  void lower_polymorphic(const DalvikInstruction& in) {
    program::MethodRef method = file_.method(in.index());
    method.signature = file_.prototype(in.prototype);
    emit_call(in, Dispatch::Virtual, method);
  }

  void lower_custom(const DalvikInstruction& in) {
    const CallSite site = read_call_site(file_, in.index());
    const auto lambda = context_.lambda_classes.find(in.index());
    emit_all(lower_call_site(site, lambda == context_.lambda_classes.end() ? Symbol() : lambda->second, take_result(),
                             arguments_of(in, *site.signature, Dispatch::Static), body_.register_count,
                             file_.program()));
  }

  void lower_filled_new_array(const DalvikInstruction& in) {
    count_entries(in.list.size());
    emit(program::Constant{scratch_, std::ssize(in.list)});
    emit(program::NewArray{scratch_array_, file_.type(in.index()), scratch_});
    for (std::int64_t i = 0; i < std::ssize(in.list); ++i) emit_store(scratch_array_, i, in.list[i]);
    if (const Register to = take_result()) emit(program::Move{to, scratch_array_});
  }

  void emit_store(Register array, std::int64_t index, Register from) {
    emit(program::Constant{scratch_, index});
    emit(program::StoreElement{array, scratch_, from});
  }

  void count_entries(std::uint64_t count) { limit_table_entries(table_entries_ += count); }

  ByteReader payload_of(const DalvikInstruction& in, Payload kind) const {
    ByteReader payload = code_.code().at(std::uint64_t{in.target()} * 2);
    if (payload.u16() != static_cast<std::uint16_t>(kind)) {
      throw InputError(fmt::format("the instruction at address {} does not point to its table", in.address));
    }
    return payload;
  }

  /// None unless the last operation made the array.
  Symbol type_of_new_array(Register array) const {
    const auto* made = body_.code.empty() ? nullptr : std::get_if<program::NewArray>(&body_.code.back().operation);
    return made != nullptr && made->to == array ? made->type : Symbol();
  }

  void lower_fill_array(const DalvikInstruction& in) {
    ByteReader payload = payload_of(in, Payload::ArrayData);
    const std::size_t width = payload.u16();
    const std::uint32_t count = payload.u32();
    if (width == 0 || width > 8) throw InputError(fmt::format("an array has elements of {} bytes", width));
    count_entries(count);
    const Symbol type = type_of_new_array(in.a);
    std::vector<std::int64_t> values(count);
    for (std::int64_t& value : values) {
      value = type == "char[]" ? payload.u16() : sign_extended(payload.number(width), 8 * width);
    }
    emit(program::FillArray{in.a, values});
    if (width != 2 || type) return;
    // The table does not say whether it holds `short`s or `char`s, which differ where the top bit is set.
    for (std::int64_t i = 0; i < std::ssize(values); ++i) {
      if (values[i] >= 0) continue;
      emit_opaque(scratch_array_, "int");
      emit_store(in.a, i, scratch_array_);
    }
  }

  void lower_switch(const DalvikInstruction& in) {
    const bool is_packed = in.family == Family::PackedSwitch;
    ByteReader payload = payload_of(in, is_packed ? Payload::PackedSwitch : Payload::SparseSwitch);
    std::vector<program::Switch::Case> cases(payload.u16());
    count_entries(cases.size());
    std::uint32_t packed_value = is_packed ? payload.u32() : 0;
    for (auto& option : cases) option.value = static_cast<std::int32_t>(is_packed ? packed_value++ : payload.u32());
    for (auto& option : cases) option.target = in.address + payload.u32();
    emit(program::Switch{in.a, std::move(cases)});
  }

  std::size_t first_instruction_from(Address address) const {
    return std::ranges::lower_bound(instructions_, address, {}, &DalvikInstruction::address) - instructions_.begin();
  }

  /// For the bounds of a range, which need not be the start of an instruction.
  Pc pc_from(Address address) const {
    const std::size_t index = first_instruction_from(address);
    return index < first_pcs_.size() ? first_pcs_[index] : static_cast<Pc>(body_.code.size());
  }

  Pc pc_of_target(Address address) const {
    const std::size_t index = first_instruction_from(address);
    if (index == instructions_.size() || instructions_[index].address != address ||
        instructions_[index].family == Family::MoveResult) {
      throw InputError(fmt::format("a jump goes to address {}, where no instruction can start", address));
    }
    return first_pcs_[index];
  }

  void resolve_jumps() {
    for (program::Instruction& instruction : body_.code) {
      for (Pc* target : program::jump_targets(instruction.operation)) *target = pc_of_target(*target);
    }
  }

  void add_handlers() {
    for (const program::Handler& raw : code_.handlers()) {
      body_.handlers.push_back({pc_from(raw.begin), pc_from(raw.end), raw.type, pc_of_target(raw.target)});
    }
  }

  /// Android ignores faulty debug information, so it is no error here.
  void add_locals(const DebugInfo& debug) {
    for (const program::LocalName& raw : debug.locals) {
      const program::LocalName local{raw.holder, raw.name, pc_from(raw.begin), pc_from(raw.end)};
      if (local.begin < local.end && local.holder.index < code_.register_count()) body_.locals.push_back(local);
    }
  }

  const DexFile& file_;
  const ClassContext& context_;
  const CodeItem& code_;
  std::vector<DalvikInstruction> instructions_;
  /// For each instruction that has been started, the pc of its first operation.
  std::vector<Pc> first_pcs_;
  /// Live only within the operations of one instruction.
  Register scratch_;
  Register scratch_array_;
  bool result_taken_ = false;
  std::uint32_t line_ = 0;
  std::uint64_t table_entries_ = 0;
  program::Body body_;
};

}  // namespace

SourceMap read_source_map(const DexFile& file, const ClassContext& context) {
  // With a mapping, the lines in the file are the shrinker's own.
  const bool applies = context.source_map != kNoIndex && context.missing_lines == MissingLines::Zero;
  return applies ? SourceMap(file.string(context.source_map).view(), context.name.view()) : SourceMap();
}

program::Body lower_method(const DexFile& file, const ClassContext& context, const CodeItem& code) {
  return MethodLowering(file, context, code).run();
}

}  // namespace hindsight::bytecode::dex
