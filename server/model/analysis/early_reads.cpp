#include "model/analysis/early_reads.h"

#include <algorithm>

#include "model/analysis/construction.h"

namespace hindsight::model {
namespace {

/// An initialiser that runs more methods than this before a write is taken to read that field.
constexpr std::size_t kMostMethodsRead = 150;

class EarlyReads {
 public:
  EarlyReads(const System& system, MethodId initialisation)
      : system_(system), model_(system.model()), initialisation_(initialisation) {}

  /// The fields of the class that are written on every way through its initialiser, and before anything reads them.
  BitSet run() && {
    const program::Method* source = model_.procedures[initialisation_].source;
    const MethodId initialiser = model_.declared.at(source);
    const Procedure& procedure = model_.procedures[initialiser];
    const std::vector<std::optional<BitSet>> written = written_before(model_, initialiser, {});
    for (Pc pc = 0; pc < procedure.code.size(); ++pc) {
      const auto* store = std::get_if<program::StoreField>(&procedure.code[pc]);
      if (store != nullptr && !store->object &&
          model_.fields[FieldId(procedure.links[pc])].owner == procedure.owner->name)
        safe_.insert(procedure.links[pc]);
    }
    // The initialisers of its supertypes come first.
    for (const CallId call : model_.calls_in(initialisation_)) {
      if (model_.invoke(model_.calls[call]).method.name != source->name) read(model_.calls[call].point, {});
    }
    for (Pc pc = 0; pc < procedure.code.size(); ++pc) {
      if (!written[pc] || safe_.is_subset_of(*written[pc])) continue;
      if (std::holds_alternative<program::Return>(procedure.code[pc])) safe_ = safe_ & *written[pc];
      read({initialiser, pc}, *written[pc]);
    }
    return safe_ - read_early_;
  }

 private:
  /// The instruction runs, with all that it can lead to, while only these fields are written.
  void read(Point start, const BitSet& written) {
    // What was harmless with fewer fields written is harmless still.
    if (!written_when_seen_.is_subset_of(written)) seen_ = {};
    written_when_seen_ = written;
    std::vector<MethodId> pending;
    visit(start, written, pending);
    while (!pending.empty() && !safe_.is_subset_of(written)) {
      const MethodId method = pending.back();
      pending.pop_back();
      if (method == initialisation_ || !seen_.insert(method.index)) continue;
      if (++methods_read_ > kMostMethodsRead) safe_ = safe_ & written;
      for (Pc pc = 0; pc < model_.procedures[method].code.size(); ++pc) visit({method, pc}, written, pending);
    }
  }

  void visit(Point point, const BitSet& written, std::vector<MethodId>& pending) {
    const program::Operation& operation = model_.operation(point);
    if (std::holds_alternative<program::LoadField>(operation) && !written.contains(model_.link<FieldId>(point).index))
      read_early_.insert(model_.link<FieldId>(point).index);
    if (!std::holds_alternative<program::Invoke>(operation)) return;
    const auto call = model_.link<CallId>(point);
    for (const Call::Target& target : model_.calls[call].targets) pending.push_back(target.callee);
    for (const Nesting::Group* group : system_.nesting().groups_of(call)) {
      for (const NestId nest : group->nests) {
        if (const MethodId callback = system_.entry(system_.nesting()[nest].entry).method) pending.push_back(callback);
      }
    }
  }

  const System& system_;
  const Model& model_;
  MethodId initialisation_;
  BitSet safe_;
  BitSet read_early_;
  BitSet seen_;
  BitSet written_when_seen_;
  std::size_t methods_read_ = 0;
};

}  // namespace

BitSet statics_set_before_use(const System& system) {
  BitSet fields;
  for (const Entry& entry : system.model().entries) {
    if (entry.kind == Entry::Kind::Initialisation) fields.insert_all(EarlyReads(system, entry.method).run());
  }
  return fields;
}

}  // namespace hindsight::model
