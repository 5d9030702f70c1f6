#include "oracle/generator.h"

#include <algorithm>
#include <utility>

namespace hindsight::oracle {
namespace {

/// Each app keeps to a few fields, methods and kinds of statement, so that its parts run into each other.
struct Theme {
  enum class Move { Write, Use, Renew, Branch, Callin, Assert, Call, Try, Loop, Raise, Leave };

  explicit Theme(Random& random);

  std::vector<Field> fields;
  /// How a `Node` finds its `Screen`.
  Field link;
  std::vector<Method> callbacks;
  std::vector<Method> callins;
  std::vector<Method> helpers;
  std::vector<Move> moves{Move::Write, Move::Write, Move::Write, Move::Use, Move::Use, Move::Branch, Move::Callin};
  bool has_leaves;
};

Theme::Theme(Random& random)
    : link(random.percent(75) ? Field::Owner : Field::Current), has_leaves(random.percent(30)) {
  using enum Field;
  using enum Method;
  fields.push_back(random.among({Left, Left, Left, Button, Next, Next, Cache}));
  for (int i = random.between(0, 2); i > 0; --i) {
    fields.push_back(random.among({Left, Right, Button, Flag, Flag, Next, Count, Cache, Mode, Shared}));
  }
  // The verifier does not tell the elements of an array apart, so these often end in `unknown`.
  if (random.percent(4)) fields.push_back(random.among({First, Second}));
  // Without a root, no two callbacks would meet the same node.
  if (std::ranges::count(fields, Next) + std::ranges::count(fields, Count) > 0) fields.push_back(Left);
  callbacks = {OnStart, random.among({OnStop, OnStop, OnClick, OnEvent})};
  for (int i = random.between(0, 2); i > 0; --i)
    callbacks.push_back(random.among({OnStop, OnResume, OnRetain, OnClick, OnEvent}));
  for (const Method callback : callbacks) {
    if (callback == OnClick) callins.push_back(random.percent(70) ? SetClicker : Publish);
    if (callback == OnEvent) callins.insert(callins.end(), {Subscribe, random.among({Subscribe, Unsubscribe})});
  }
  for (int i = random.between(callins.empty() ? 1 : 0, 2); i > 0; --i) {
    callins.push_back(random.among({Finish, FindView, SetVisibility, IsShown, GetTag, Publish, Poll, Poll, IsIdle}));
  }
  for (int i = random.between(-1, 2); i > 0; --i) {
    helpers.push_back(random.among({Work, Update, Help}));
    moves.push_back(Move::Call);
  }
  if (random.percent(20)) moves.push_back(Move::Renew);
  if (random.percent(55)) moves.push_back(Move::Assert);
  if (random.percent(35)) moves.insert(moves.end(), {Move::Try, Move::Try, random.among({Move::Raise, Move::Callin})});
  if (random.percent(15)) moves.push_back(Move::Loop);
  if (random.percent(15)) moves.push_back(Move::Leave);
}

/// Writes the code of one method. An expression becomes statements that leave its value in a local.
class MethodWriter {
 public:
  MethodWriter(Random& random, const Theme& theme, int& line, Type owner, Method method)
      : random_(random),
        theme_(theme),
        line_(line),
        self_(info(method).is_static ? Type::Void : owner),
        method_(method) {
    if (info(method).parameter != Type::Void) assigned_.push_back(local_for(info(method).parameter));
  }

  Block write(int moves) {
    for (int i = 0; i < moves; ++i) write_move();
    if (info(method_).result != Type::Void) leave();
    return std::move(block_);
  }

  /// Gives most of the class's fields a value, as constructors and static initialisers do.
  Block write_initial_values(Type owner) {
    for (const Field field : theme_.fields) {
      const bool is_element = info(field).owner == Type::Nodes;
      const Field own = is_element ? Field::Items : field;
      if (info(own).owner != owner || info(own).is_static != info(method_).is_static || random_.percent(20)) continue;
      // A `Node` that made its own `next` would never finish.
      const bool is_cyclic = own == Field::Next;
      emit(Save{base_of(own), own, is_cyclic ? Operand{Local::Self} : fresh_value(info(own).type)});
      if (is_element) emit(Save{Local::Nodes, field, fresh_value(Type::Node)});
    }
    if (owner == Type::Screen && self_ == owner && theme_.link == Field::Current) {
      emit(Save{{}, Field::Current, {Local::Self}});
    }
    return write(random_.percent(12) ? 1 : 0);
  }

 private:
  using Move = Theme::Move;
  using Relation = Test::Relation;

  template <class Action>
  Statement& emit(Action action) {
    return block_.emplace_back(Statement{action, ++line_});
  }

  void write_move() {
    switch (depth_ < 2 ? random_.among(theme_.moves) : random_.among({Move::Write, Move::Use, Move::Callin})) {
      case Move::Write: write_field(); break;
      case Move::Use: use(random_.among(theme_.fields)); break;
      case Move::Renew: renew(); break;
      case Move::Branch: nest(If{test()}, random_.percent(30)); break;
      case Move::Callin: call(random_.among(theme_.callins)); break;
      case Move::Assert: emit(Assert{test()}); break;
      case Move::Call: call(random_.among(theme_.helpers)); break;
      case Move::Try: attempt(); break;
      case Move::Loop: loop(); break;
      case Move::Raise: emit(Raise{}); break;
      case Move::Leave: leave(); break;
    }
  }

  Block nested_block(int moves) {
    Block outer = std::exchange(block_, {});
    ++depth_;
    for (int i = 0; i < moves; ++i) write_move();
    --depth_;
    return std::exchange(block_, std::move(outer));
  }

  template <class Action>
  void nest(Action action, bool has_otherwise, int most_moves = 2) {
    Statement statement{action, ++line_};
    statement.body = nested_block(random_.between(1, most_moves));
    statement.otherwise = nested_block(has_otherwise ? 1 : 0);
    block_.push_back(std::move(statement));
  }

  void attempt() {
    using enum Exception;
    nest(Try{random_.among({NullPointer, IllegalState, Runtime, Runtime, Error, Throwable}), random_.percent(20)},
         random_.percent(70));
  }

  void loop() {
    if (random_.percent(50)) {
      const Local cursor = value(Type::Node);
      if (cursor == Local::Self) return;
      nest(While{{cursor, Relation::NotEqual, {}}}, false, 1);
      block_.back().body.push_back({Load{cursor, cursor, Field::Next}, ++line_});
    } else {
      emit(Assign{Local::IntB, {}});
      nest(While{{Local::IntB, Relation::Less, {{}, 2}}}, false);
      block_.back().body.push_back({Compute{Local::IntB, Compute::Operation::Add, {{}, 1}}, ++line_});
    }
  }

  void leave() { emit(Leave{info(method_).result == Type::Void ? Operand{} : operand(Type::Node, 20)}); }

  void write_field() {
    const Field field = random_.among(theme_.fields);
    const std::optional<Local> base = base_of(field);
    const Type type = info(field).type;
    emit(Save{base, field, random_.percent(30) ? fresh_value(type) : operand(type, 55)});
  }

  /// Gives a field of one object a value, and uses that field of what may be another.
  void renew() {
    const Field field = random_.among(theme_.fields);
    const bool on_another_screen = info(field).owner == Type::Screen && theme_.link == Field::Current;
    const std::optional<Local> base = on_another_screen ? load(Field::Current) : base_of(field);
    emit(Save{base, field, fresh_value(info(field).type)});
    use(field);
  }

  void use(Field field) {
    if (info(field).type == Type::Int) {
      emit(Assert{test()});
    } else if (info(field).type == Type::View) {
      emit(Call{{}, value(Type::View), Method::SetVisibility, {}}).probed = true;
    } else {
      const Local node = random_.percent(75) ? load(field) : value(Type::Node);
      if (random_.percent(15)) write_field();
      if (node != Local::Self) emit(Load{Local::IntA, node, Field::Count}).probed = true;
    }
  }

  Test test() {
    const Relation equality = random_.among({Relation::Equal, Relation::NotEqual, Relation::NotEqual});
    const Method callin = random_.among(theme_.callins);
    if (info(callin).result == Type::Boolean && random_.percent(60)) return {*call(callin), equality, {}};
    const Field field = random_.among(theme_.fields);
    const Type type = info(field).type;
    const Local left = load(field);
    if (type != Type::Int) return {left, equality, type == Type::Node ? operand(type, 75) : Operand{}};
    const Relation relation = random_.among({equality, equality, Relation::Less, Relation::AtLeast});
    if (random_.percent(85)) return {left, relation, {{}, random_.between(0, 2)}};
    emit(Assign{Local::IntB, {left}});
    return {Local::IntB, relation, {value(Type::Int)}};
  }

  std::optional<Local> call(Method method) {
    const MethodInfo& callee = info(method);
    Call call{.method = method};
    if (!callee.is_static) call.base = value(callee.owner);
    if (callee.parameter != Type::Void)
      call.argument = operand(callee.parameter, callee.parameter == Type::Int ? 85 : 15);
    if (callee.result != Type::Void) call.to = target(callee.result);
    emit(call);
    return call.to;
  }

  Local target(Type type) {
    if (type == Type::Node) last_node_ = last_node_ == Local::NodeA ? Local::NodeB : Local::NodeA;
    assigned_.push_back(type == Type::Node ? last_node_ : local_for(type));
    return assigned_.back();
  }

  std::optional<Local> base_of(Field field) {
    if (info(field).is_static) return std::nullopt;
    const bool in_constructor = method_ == Method::Constructor && is_a(self_, info(field).owner);
    return in_constructor ? Local::Self : value(info(field).owner);
  }

  Local load(Field field) {
    ++reach_;
    const std::optional<Local> base = base_of(field);
    --reach_;
    const Local to = target(info(field).type);
    emit(Load{to, base, field});
    return to;
  }

  Operand operand(Type type, int constant_percent) {
    if (!random_.percent(constant_percent)) return {value(type)};
    return {{}, type == Type::Int ? random_.between(0, 2) : 0};
  }

  Operand fresh_value(Type type) {
    if (type == Type::Int) return {{}, random_.between(1, 2)};
    if (type == Type::View) return {call(Method::FindView)};
    const Local made = target(type);
    emit(Make{made, type == Type::Node && theme_.has_leaves && random_.percent(50) ? Type::Leaf : type});
    const bool is_called_back = std::ranges::max(theme_.callbacks) >= Method::OnClick;
    if (type == Type::Node && self_ == Type::Screen && theme_.link == Field::Owner && is_called_back) {
      emit(Save{made, Field::Owner, {Local::Self}});
    }
    return {made};
  }

  Local value(Type type) {
    switch (type) {
      case Type::Activity:
      case Type::Screen:
        if (self_ == Type::Screen) return Local::Self;
        return load(is_a(self_, Type::Node) && reach_ < 3 ? theme_.link : Field::Current);
      case Type::Nodes: return load(Field::Items);
      case Type::Int: return number();
      case Type::Object: return value(random_.among({Type::Node, Type::Node, Type::Node, Type::View, Type::Screen}));
      case Type::View: return object(Type::View);
      default: return object(Type::Node);
    }
  }

  Local number() {
    using enum Compute::Operation;
    const std::optional<Field> field = field_of(Type::Int);
    if (field) {
      load(*field);
    } else {
      emit(Assign{Local::IntA, {{}, 1}});
    }
    if (random_.percent(60))
      emit(Compute{Local::IntA, random_.among({Add, Add, Subtract, Multiply, And}), {{}, random_.between(1, 2)}});
    return Local::IntA;
  }

  Local object(Type type) {
    if (is_a(self_, type) && (reach_ > 1 || random_.percent(60))) return Local::Self;
    if (!assigned_.empty() && random_.percent(40)) {
      const Local local = random_.among(assigned_);
      if (local == local_for(type) || (local == Local::NodeB && type == Type::Node)) return local;
      if (local == Local::Object) return downcast(type);
    }
    if (const Method callin = random_.among(theme_.callins); callin == Method::Poll && random_.percent(40)) {
      call(callin);
      return downcast(type);
    }
    const std::optional<Field> field = field_of(type);
    if (field && reach_ < 3 && random_.percent(90)) return load(*field);
    return *fresh_value(type).local;
  }

  Local downcast(Type type) {
    emit(Downcast{type});
    assigned_.push_back(local_for(type));
    return assigned_.back();
  }

  std::optional<Field> field_of(Type type) {
    std::vector<Field> fields = theme_.fields;
    std::erase_if(fields,
                  [&](Field field) { return info(field).type != type || (field == Field::Next && reach_ > 1); });
    return fields.empty() ? std::nullopt : std::optional(random_.among(fields));
  }

  Random& random_;
  const Theme& theme_;
  int& line_;
  Type self_;
  Method method_;
  Block block_;
  std::vector<Local> assigned_;
  Local last_node_ = Local::NodeA;
  /// How deeply blocks are nested, and how many loads wait for their base.
  int depth_ = 0;
  int reach_ = 0;
};

}  // namespace

Sample generate(std::uint64_t seed) {
  Random random(seed);
  const Theme theme(random);
  Sample sample{.initial_mode = random.between(0, 1)};
  int line = 0;
  const auto initialise = [&](Type owner, Method method, int percent) {
    if (!random.percent(percent)) return;
    sample.body(owner, method) = MethodWriter(random, theme, line, owner, method).write_initial_values(owner);
  };
  const auto write = [&](Type owner, Method method) {
    sample.body(owner, method) = MethodWriter(random, theme, line, owner, method).write(random.between(1, 3));
  };
  initialise(Type::Screen, Method::Constructor, 35);
  initialise(Type::Node, Method::Constructor, 30);
  initialise(Type::Store, Method::Initialiser, 40);
  initialise(Type::Node, Method::Initialiser, 20);

  std::vector<Method> methods = theme.callbacks;
  methods.insert(methods.end(), theme.helpers.begin(), theme.helpers.end());
  for (const Method method : methods) {
    // Rules also speak of callbacks that the app does not override.
    if (is_callback(method) && random.percent(10)) continue;
    const Type owner = *std::ranges::find_if(kAppClasses, [&](Type type) { return is_a(type, info(method).owner); });
    write(owner, method);
    if (owner == Type::Node && theme.has_leaves && random.percent(60)) write(Type::Leaf, method);
  }
  sample.rules = generate_rules(random, theme.callbacks, theme.callins);
  return sample;
}

}  // namespace hindsight::oracle
