package hindsight.recorder.rewriting;

import java.util.ArrayList;
import java.util.List;

/**
 * Which classes are the app's, which are the framework's, and which are neither and leave no
 * message.
 */
final class Scope {
  /** Test tools, and helpers that no rule speaks of and that would fill the history. */
  private static final List<String> ALWAYS_IGNORED =
      List.of(
          "hindsight/recorder",
          "org/junit",
          "junit",
          "org/hamcrest",
          "org/robolectric",
          "org/mockito",
          "org/jacoco",
          "androidx/test",
          "kotlin/jvm/internal",
          "java/lang/invoke",
          "java/lang/String",
          "java/lang/StringBuilder",
          "java/lang/Math",
          "java/lang/Class",
          "java/lang/Boolean",
          "java/lang/Byte",
          "java/lang/Character",
          "java/lang/Short",
          "java/lang/Integer",
          "java/lang/Long",
          "java/lang/Float",
          "java/lang/Double",
          "java/lang/Enum",
          "java/util/Objects");

  private final List<String> app = new ArrayList<>();
  private final List<String> ignored = new ArrayList<>(ALWAYS_IGNORED);

  /** Packages or classes, with commas between them. Those after a `-` are ignored. */
  Scope(String packages) {
    for (String each : packages.replace('.', '/').split(","))
      (each.startsWith("-") ? ignored : app).add(each.replaceAll("^-|/$", ""));
  }

  boolean isApp(String type) {
    return isWithin(type, app) && !isWithin(type, ignored);
  }

  boolean isFramework(String type) {
    return !type.startsWith("[") && !isWithin(type, app) && !isWithin(type, ignored);
  }

  private static boolean isWithin(String type, List<String> prefixes) {
    return prefixes.stream()
        .anyMatch(
            prefix ->
                type.startsWith(prefix)
                    && (type.length() == prefix.length()
                        || "/$".indexOf(type.charAt(prefix.length())) >= 0));
  }
}
