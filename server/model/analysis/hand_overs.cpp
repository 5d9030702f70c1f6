#include "model/analysis/hand_overs.h"

#include <algorithm>
#include <array>

#include "support/overloaded.h"

namespace hindsight::model {
namespace {

void list_in_callin(Model& model, const Call& call) {
  if (!call.is_callin || !call.hands_over) return;
  const program::Invoke& op = model.invoke(call);
  const auto passed = [&](std::size_t i) { return model.procedures[call.point.method].registers[op.arguments[i]]; };
  const std::size_t first = call.form.has_receiver ? 1 : 0;
  if (call.callin_receivers.sites != nullptr) {
    const Symbol known_as = model.classes.framework_superclass(op.method.owner);
    model.hand_overs.push_back({call.callin_receivers.sites,
                                model.sets.intersection(call.callin_receivers.sites, passed(0).traced),
                                model.sets.intersection(call.callin_receivers.sites, passed(0).own), known_as,
                                call.point, logic::kReceiverSlot});
  }
  for (std::size_t i = first; i < op.arguments.size(); ++i) {
    if (const BitSet* objects = passed(i).domain.sites) {
      model.hand_overs.push_back({objects, passed(i).traced, passed(i).own, op.method.signature->parameters[i - first],
                                  call.point, logic::kFirstArgumentSlot + i - first});
    }
  }
}

void list_in_instruction(Model& model, Point point) {
  const Procedure& procedure = model.procedures[point.method];
  const auto add = [&](Register holder, Symbol type) {
    if (const BitSet* objects = procedure.registers[holder].domain.sites)
      model.hand_overs.push_back(
          {objects, procedure.registers[holder].traced, procedure.registers[holder].own, type, point});
  };
  match(
      procedure.code[point.pc],
      [&](const program::Invoke&) { list_in_callin(model, model.calls[model.link<CallId>(point)]); },
      [&](const program::StoreField& op) {
        if (model.fields[model.link<FieldId>(point)].open) add(op.from, op.field.type);
      },
      [&](const program::StoreElement& op) {
        const RegisterInfo& array = procedure.registers[op.array];
        if (!model.may_be_held(array.domain)) return;
        const Symbol element = model.hierarchy.element_type(array.type);
        add(op.from, element ? element : model.app->program.symbol("java.lang.Object"));
      },
      [&](const program::Return& op) {
        if (!procedure.entry || !op.value) return;
        const bool made = procedure.role == Procedure::Role::Construction;
        add(op.value,
            made ? model.classes.framework_superclass(procedure.owner->name) : procedure.source->signature->result);
      },
      [](const auto&) {});
}

/// A `Runnable` crashes the app if only the main thread's own queues were given it.
bool is_only_posted(Model& model, const Entry& entry) {
  if (entry.receivers.foreign || entry.receivers.sites == nullptr) return false;
  const auto posts = [&](const HandOver* hand_over) {
    if (hand_over->traced == nullptr || !hand_over->traced->intersects(*entry.receivers.sites)) return true;
    if (!may_register(model, *hand_over, model.vocabulary->type(entry.declared_by), *model.vocabulary)) return true;
    if (!hand_over->slot) return false;
    const program::MethodRef& method = std::get<program::Invoke>(model.operation(hand_over->point)).method;
    return model.conventions.is_uncaught(
        logic::MessageKind::Callin, {model.classes.framework_superclass(method.owner), method.name, method.signature});
  };
  return std::ranges::all_of(hand_overs_among(model, *entry.receivers.sites), posts);
}

bool may_be_caught(Model& model, const Entry& entry) {
  const Procedure& procedure = model.procedures[entry.method];
  const auto is_uncaught_in = [&](Symbol owner) {
    return model.conventions.is_uncaught(logic::MessageKind::Callback,
                                         {owner, procedure.source->name, procedure.source->signature});
  };
  switch (entry.kind) {
    case Entry::Kind::Initialisation: return false;
    case Entry::Kind::Construction: return !is_uncaught_in(model.classes.framework_superclass(procedure.owner->name));
    case Entry::Kind::Callback:
      return entry.declared_by == "java.lang.Runnable" ? !is_only_posted(model, entry)
                                                       : !is_uncaught_in(entry.declared_by);
  }
  return true;
}

bool only_reads(const program::Invoke& call) {
  static constexpr std::array kObjectMethods{"toString", "hashCode", "equals", "notify", "notifyAll", "wait", "clone"};
  static constexpr std::array kReaders{"java.lang.StringBuilder", "java.lang.StringBuffer", "java.lang.String",
                                       "java.util.Objects", "kotlin.jvm.internal.Intrinsics"};
  return std::ranges::find(kObjectMethods, call.method.name.view()) != kObjectMethods.end() ||
         std::ranges::find(kReaders, call.method.owner.view()) != kReaders.end();
}

/// A rule answers for the constructors of its own types, and for what they do by default in a callback. So it does for
/// the platform's subclasses, unless a constructor is told where to register. A library's may do anything.
bool may_register_itself(const program::Invoke& super_call, Symbol superclass, const std::vector<Symbol>& ruled) {
  const std::string_view type = superclass.view();
  const bool is_ruled = std::ranges::count(ruled, superclass) > 0;
  const bool is_platform =
      type.starts_with("java.") || (type.starts_with("android.") && !type.starts_with("android.support."));
  if (!is_ruled && !is_platform) return true;
  const std::string_view method = super_call.method.name.view();
  if (method == logic::kConstructor) return !is_ruled && super_call.arguments.size() > 1;
  return !method.starts_with("on") && method != "run" && method != "handleMessage" && method != "finalize";
}

}  // namespace

void list_hand_overs(Model& model) {
  for (const MethodId method : model.procedures.ids()) {
    if (!model.procedures[method].reachable) continue;
    for (Pc pc = 0; pc < model.procedures[method].code.size(); ++pc) list_in_instruction(model, {method, pc});
  }
  model.handed_sets.resize(model.sites.size());
  for (HandOver& hand_over : model.hand_overs) {
    if (hand_over.type != "java.lang.Object") hand_over.traced = hand_over.objects;
    std::vector<const HandOver*>& alike = model.hand_overs_of[hand_over.objects];
    alike.push_back(&hand_over);
    if (alike.size() > 1) continue;
    for (const std::uint32_t site : *hand_over.objects) model.handed_sets[SiteId(site)].push_back(hand_over.objects);
  }
  for (Entry& entry : model.entries) entry.may_be_caught = may_be_caught(model, entry);
}

std::vector<const HandOver*> hand_overs_among(const Model& model, const BitSet& sites) {
  std::vector<const HandOver*> found;
  std::unordered_set<const BitSet*> seen;
  for (const std::uint32_t site : sites) {
    for (const BitSet* objects : model.handed_sets[SiteId(site)]) {
      const std::vector<const HandOver*>& alike = model.hand_overs_of.at(objects);
      if (seen.insert(objects).second) found.insert(found.end(), alike.begin(), alike.end());
    }
  }
  return found;
}

bool may_register(const Model& model, const HandOver& hand_over, TypeId type, const Vocabulary& vocabulary) {
  if (hand_over.slot) {
    const auto& call = std::get<program::Invoke>(model.operation(hand_over.point));
    if (only_reads(call)) return false;
    const bool is_super_call = call.dispatch == program::Dispatch::Direct && hand_over.slot == logic::kReceiverSlot;
    if (is_super_call && !may_register_itself(call, hand_over.type, vocabulary.members(type))) return false;
  }
  return std::ranges::any_of(vocabulary.members(type), [&](Symbol member) {
    return model.hierarchy.may_be_subtype(hand_over.type, member) || model.hierarchy.is_subtype(member, hand_over.type);
  });
}

}  // namespace hindsight::model
