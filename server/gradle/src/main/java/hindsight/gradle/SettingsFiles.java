package hindsight.gradle;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;

/**
 * The configuration, rules and baselines that a run may read: a task that missed one would be up to
 * date with a verdict that no longer holds. Every quoted string counts as a path, so it needs no
 * parser, and errs only by finding too many.
 */
final class SettingsFiles {
  private static final Pattern QUOTED = Pattern.compile("\"([^\"\r\n]+)\"|'([^'\r\n]+)'");
  private static final String RULES = ".cbcftl";

  private final Set<File> found = new TreeSet<>();
  private final Set<File> searched = new TreeSet<>();

  static Set<File> of(File module, File root, List<String> arguments) {
    var files = new SettingsFiles();
    for (File folder = module; folder != null; folder = folder.getParentFile()) {
      files.add(folder, "hindsight.toml");
      if (folder.equals(root)) {
        break;
      }
    }
    arguments.forEach(argument -> files.add(module, argument.replaceFirst("^--[\\w-]+=", "")));
    return files.found;
  }

  private void add(File folder, String name) {
    File file = new File(name).isAbsolute() ? new File(name) : new File(folder, name);
    boolean namesOthers = name.endsWith(".toml") || name.endsWith(RULES);
    try {
      if (file.isDirectory()) {
        addRulesUnder(file);
      } else if (file.isFile() && (namesOthers || name.endsWith(".json"))) {
        if (found.add(file.getCanonicalFile()) && namesOthers) {
          addNamedIn(file);
        }
      }
    } catch (IOException error) {
      throw new UncheckedIOException(error);
    }
  }

  private void addRulesUnder(File folder) throws IOException {
    File[] children = searched.add(folder.getCanonicalFile()) ? folder.listFiles() : null;
    for (File child : children != null ? children : new File[0]) {
      String name = child.getName();
      if (!name.startsWith(".") && (name.endsWith(RULES) || child.isDirectory())) {
        add(folder, name);
      }
    }
  }

  private void addNamedIn(File file) throws IOException {
    // Without its zero bytes, UTF-16 reads as UTF-8 does, as far as it is ASCII.
    String text =
        new String(Files.readAllBytes(file.toPath()), StandardCharsets.UTF_8).replace("\0", "");
    QUOTED
        .matcher(text)
        .results()
        .map(string -> string.group(string.group(1) != null ? 1 : 2))
        .filter(name -> !name.equals("/"))
        .forEach(name -> add(file.getParentFile(), name));
  }
}
