#include "bytecode/dex/reader.h"

#include <algorithm>
#include <iterator>
#include <unordered_set>

#include <fmt/format.h>

#include "bytecode/dex/annotations.h"
#include "bytecode/dex/encoded_value.h"
#include "bytecode/dex/lowering.h"
#include "bytecode/lambda.h"

namespace hindsight::bytecode::dex {
namespace {

struct NamedDexFile {
  std::string name;
  DexFile tables;
};

/// What the lazy methods of one class share.
struct SharedByMethods {
  std::shared_ptr<const NamedDexFile> file;
  ClassContext context;
};

program::Body lower_lazily(const SharedByMethods& shared, std::uint32_t index, std::uint32_t offset, bool is_static) {
  const DexFile& file = shared.file->tables;
  const program::MethodRef method = file.method(index);
  try {
    return lower_method(file, shared.context, CodeItem(file, offset, *method.signature, is_static));
  } catch (const InputError& error) {
    throw InputError(
        fmt::format("{}: in {}.{}: {}", shared.file->name, method.owner.view(), method.name.view(), error.what()));
  }
}

/// Reads one `class_def_item`.
class DexClassReader {
 public:
  DexClassReader(const std::shared_ptr<const NamedDexFile>& file, MissingLines missing_lines)
      : file_(file->tables), shared_(std::make_shared<SharedByMethods>(SharedByMethods{file, {}})) {
    shared_->context.missing_lines = missing_lines;
  }

  void read(ByteReader definition, std::vector<program::Class>& classes) && {
    class_.name = file_.type(definition.u32());
    class_.access = {definition.u32()};
    if (const std::uint32_t index = definition.u32(); index != kNoIndex) class_.superclass = file_.type(index);
    class_.interfaces = file_.type_list(definition.u32());
    if (const std::uint32_t index = definition.u32(); index != kNoIndex) class_.source_file = file_.string(index);
    shared_->context.name = class_.name;
    shared_->context.superclass = class_.superclass;
    shared_->context.interfaces = class_.interfaces;
    annotated_ = read_annotations(file_, definition.u32());
    shared_->context.source_map = annotated_.source_map;
    if (const SourceMap map = read_source_map(file_, shared_->context); !map.callers_file().empty())
      class_.source_file = file_.program().symbol(map.callers_file());
    const std::uint32_t members_offset = definition.u32();
    if (members_offset != 0) read_members(file_.at(members_offset), definition.u32());
    classes.push_back(std::move(class_));
    std::ranges::move(lambdas_, std::back_inserter(classes));
  }

 private:
  void read_members(ByteReader data, std::uint32_t values_offset) {
    const std::uint32_t static_fields = data.uleb128();
    const std::uint32_t instance_fields = data.uleb128();
    const std::uint32_t direct_methods = data.uleb128();
    const std::uint32_t virtual_methods = data.uleb128();
    read_fields(data, static_fields);
    if (values_offset != 0) read_initial_values(file_.at(values_offset));
    read_fields(data, instance_fields);
    read_methods(data, direct_methods);
    read_methods(data, virtual_methods);
  }

  void expect_own(Symbol owner) const {
    if (owner != class_.name) {
      throw InputError(fmt::format("{} defines a member of {}", class_.name.view(), owner.view()));
    }
  }

  void read_fields(ByteReader& data, std::uint32_t count) {
    for (std::uint32_t index = 0; count > 0; --count) {
      index += data.uleb128();
      const program::FieldRef field = file_.field(index);
      expect_own(field.owner);
      class_.fields.push_back({field.name, field.type, {data.uleb128()}, {}, annotated_.fields.contains(index)});
    }
  }

  void read_initial_values(ByteReader array) {
    auto field = class_.fields.begin();
    for (const BootstrapArgument& value : read_encoded_array(file_, array, class_.fields.size())) {
      const auto* literal = std::get_if<program::Literal>(&value);
      if (literal == nullptr)
        throw InputError(fmt::format("the initial value of {}.{} is not a number, a string or a class",
                                     class_.name.view(), field->name.view()));
      const auto* number = std::get_if<std::int64_t>(literal);
      if (number == nullptr || *number != 0) field->initial_value = *literal;
      ++field;
    }
  }

  void read_methods(ByteReader& data, std::uint32_t count) {
    for (std::uint32_t index = 0; count > 0; --count) {
      index += data.uleb128();
      const program::MethodRef named = file_.method(index);
      expect_own(named.owner);
      program::Method method{named.name, named.signature, {data.uleb128()}, {}, annotated_.methods.contains(index)};
      const bool is_static = method.access.has(program::Access::Static);
      if (const std::uint32_t offset = data.uleb128(); offset != 0) {
        method.decode = [shared = shared_, index, offset, is_static] {
          return lower_lazily(*shared, index, offset, is_static);
        };
        if (file_.has_call_sites()) add_lambdas(CodeItem(file_, offset, *named.signature, is_static));
      }
      class_.methods.push_back(std::move(method));
    }
  }

  void add_lambdas(const CodeItem& code) {
    for (const DalvikInstruction& instruction : decode_instructions(code.code())) {
      auto& names = shared_->context.lambda_classes;
      if (instruction.family != Family::InvokeCustom || names.contains(instruction.index())) continue;
      const CallSite site = read_call_site(file_, instruction.index());
      if (!is_lambda(site)) continue;
      const Symbol name = lambda_class_name(class_.name, lambdas_.size(), file_.program());
      names.emplace(instruction.index(), name);
      const std::uint32_t line =
          read_source_map(file_, shared_->context).call_site_line(code.debug_info().line_at(instruction.address));
      lambdas_.push_back(make_lambda_class(site, name, class_, line, file_.program()));
    }
  }

  const DexFile& file_;
  std::shared_ptr<SharedByMethods> shared_;
  Annotations annotated_;
  program::Class class_;
  std::vector<program::Class> lambdas_;
};

}  // namespace

std::vector<program::Class> read_dex(std::string bytes, const std::string& name, const program::Program& program,
                                     MissingLines missing_lines) {
  const auto container = std::make_shared<const std::string>(std::move(bytes));
  return naming_file(name, [&] {
    std::vector<program::Class> classes;
    std::unordered_set<Symbol> defined;
    std::size_t offset = 0;
    do {
      const auto file = std::make_shared<const NamedDexFile>(NamedDexFile{name, DexFile(container, offset, program)});
      for (std::uint32_t i = 0; i < file->tables.class_count(); ++i) {
        const ByteReader definition = file->tables.class_definition(i);
        const Symbol type = file->tables.type(ByteReader(definition).u32());
        if (defined.insert(type).second) DexClassReader(file, missing_lines).read(definition, classes);
      }
      offset = file->tables.next_header_offset();
    } while (offset != 0);
    return classes;
  });
}

}  // namespace hindsight::bytecode::dex
