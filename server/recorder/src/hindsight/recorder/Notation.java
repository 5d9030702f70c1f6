package hindsight.recorder;

import java.lang.reflect.Proxy;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.regex.Pattern;

/** Writes messages as `hindsight replay` reads them, and declares each object that it has named. */
final class Notation {
  private static final Pattern NOT_IN_A_NAME = Pattern.compile("[^\\w$]");

  private record Ancestry(String stem, String types) {}

  private static final ClassValue<Ancestry> ANCESTRIES =
      new ClassValue<>() {
        @Override
        protected Ancestry computeValue(Class<?> type) {
          Set<Class<?>> all = new LinkedHashSet<>();
          collect(type, all);
          String stem =
              all.stream()
                  .filter(each -> !each.isAnonymousClass())
                  .findFirst()
                  .map(Class::getSimpleName)
                  .orElse("object");
          List<String> names = all.stream().map(each -> each.getName().replace('$', '.')).toList();
          stem = NOT_IN_A_NAME.matcher(stem).replaceAll("_").replaceFirst("\\d$", "$0_");
          return new Ancestry(
              Character.toLowerCase(stem.charAt(0)) + stem.substring(1),
              names.isEmpty() ? "java.lang.Object" : String.join(", ", names));
        }
      };

  private final Map<Object, List<String>> exemptions;
  private final Map<Object, String> names = new IdentityHashMap<>();
  private final Map<String, Integer> counts = new HashMap<>();
  private final StringBuilder declarations = new StringBuilder();

  Notation(Map<Object, List<String>> exemptions) {
    this.exemptions = exemptions;
  }

  String declarations() {
    return declarations + "\n";
  }

  /** `thrown` is null but for the last line of a history. */
  String line(Message message, Throwable thrown) {
    StringBuilder line = new StringBuilder(" ".repeat(message.depth()));
    line.append(
        message.isCall() ? "ci " : message.kind == Message.Kind.CALLBACK ? "cb " : "cbret ");
    boolean constructs = message.method.equals("<init>");
    if (message.result != Message.NO_RESULT)
      line.append(constructs ? name(message.result) : value(message.result)).append(" = ");
    if (constructs) {
      line.append("new ").append(message.owner);
    } else {
      line.append(message.receiver == null ? message.owner : name(message.receiver));
      line.append('.').append(NOT_IN_A_NAME.matcher(message.method).replaceAll("_"));
    }
    StringJoiner arguments = new StringJoiner(", ", "(", ")");
    for (Object argument : message.arguments) arguments.add(value(argument));
    line.append(arguments);
    if (thrown != null) {
      line.append(" throws ").append(thrown.getClass().getName().replace('$', '.'));
      line.append(" // ").append(value(thrown.getMessage()));
    }
    if (message.thread != 0) line.append(" // thread ").append(message.thread);
    return line.append('\n').toString();
  }

  /** Rules know an enum constant by its name. */
  private String value(Object value) {
    if (value == null) return "null";
    if (value instanceof Message.Literal literal) return literal.text();
    if (value instanceof Enum<?> constant) return quoted(constant.name());
    return value instanceof String text ? quoted(text) : name(value);
  }

  private String name(Object object) {
    return names.computeIfAbsent(
        object,
        key -> {
          Ancestry ancestry = ANCESTRIES.get(object.getClass());
          String name = ancestry.stem() + counts.merge(ancestry.stem(), 1, Integer::sum);
          declarations.append(name).append(": ").append(ancestry.types());
          if (!exemptions.getOrDefault(object, List.of()).isEmpty())
            declarations.append(" exempt from ").append(String.join(", ", exemptions.get(object)));
          declarations.append('\n');
          return name;
        });
  }

  private static String quoted(String text) {
    StringBuilder quoted = new StringBuilder("\"");
    text.codePoints()
        .forEach(
            each -> {
              if (each == '"' || each == '\\') quoted.append('\\').appendCodePoint(each);
              else if (Character.getType(each) == Character.SURROGATE) quoted.append("\\ufffd");
              else if (Character.isISOControl(each) || each == '`')
                quoted.append(String.format("\\u%04x", each));
              else quoted.appendCodePoint(each);
            });
    return quoted.append('"').toString();
  }

  /** The class and its supertypes, but for those that no source code could name. */
  private static void collect(Class<?> type, Set<Class<?>> found) {
    if (type == null || type == Object.class || type == Proxy.class) return;
    if (!type.isArray()
        && !type.isHidden()
        && !Proxy.isProxyClass(type)
        && !type.getName().startsWith("org.robolectric.internal.")) found.add(type);
    collect(type.getSuperclass(), found);
    for (Class<?> implemented : type.getInterfaces()) collect(implemented, found);
  }
}
