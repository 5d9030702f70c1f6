package hindsight.recorder;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;

/**
 * The messages between the app and the framework, on all threads, from {@link #start} to {@link
 * #close}.
 */
public final class Recording implements AutoCloseable {
  private final Path file;
  private final History history = new History();

  private Recording(Path file) {
    this.file = file.toAbsolutePath();
  }

  /** The calling thread counts as the main one. There can be one recording at a time. */
  public static synchronized Recording start(Path file) {
    if (!Boolean.getBoolean(Agent.INSTALLED))
      throw new IllegalStateException(
          "recording needs the JVM option -javaagent:hindsight-recorder.jar=PACKAGE");
    if (Hooks.history != null)
      throw new IllegalStateException("another recording has not been closed");
    Recording recording = new Recording(file);
    Hooks.history = recording.history;
    return recording;
  }

  /**
   * Says that these `unless escaped` rules do not apply to an object, which is handed over in some
   * other way.
   */
  public void exempt(Object object, String... rules) {
    history.exempt(object, List.of(rules));
  }

  /**
   * Writes the history. Nothing can follow a call that throws, so each such call ends a history of
   * its own: beside {@code a.txt} there are {@code a.throws1.txt} and so on. Closing again does
   * nothing.
   */
  @Override
  public void close() {
    synchronized (Recording.class) {
      if (Hooks.history != history) return;
      Hooks.history = null;
    }
    String prefix = file.getFileName().toString().replaceFirst("\\.txt$", "") + ".throws";
    try {
      Files.createDirectories(file.getParent());
      deleteAll(Pattern.compile(Pattern.quote(prefix) + "\\d+\\.txt"));
      List<String> texts = history.texts();
      Files.writeString(file, texts.get(0));
      for (int i = 1; i < texts.size(); i++)
        Files.writeString(file.resolveSibling(prefix + i + ".txt"), texts.get(i));
    } catch (IOException error) {
      throw new UncheckedIOException("cannot write the history " + file, error);
    }
  }

  /** An earlier run may have thrown more often. */
  private void deleteAll(Pattern name) throws IOException {
    try (DirectoryStream<Path> stale =
        Files.newDirectoryStream(
            file.getParent(), each -> name.matcher(each.getFileName().toString()).matches())) {
      for (Path each : stale) Files.delete(each);
    }
  }
}
