package hindsight.recorder;

import java.io.IOException;
import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.net.URI;
import java.net.URL;
import java.net.URLClassLoader;

/** The entry point of {@code -javaagent:hindsight-recorder.jar=PACKAGES}. */
public final class Agent {
  /** A system property, since Robolectric loads a copy of these classes for each sandbox. */
  static final String INSTALLED = "hindsight.recorder.installed";

  private Agent() {}

  public static void premain(String packages, Instrumentation instrumentation)
      throws IOException, ReflectiveOperationException {
    if (packages == null || !packages.matches("(-?[\\p{L}\\w.]+,)*-?[\\p{L}\\w.]+")) {
      System.err.println(
          "hindsight-recorder: name the app's packages, with commas between them, as in "
              + "-javaagent:hindsight-recorder.jar=com.example.app");
      System.exit(2);
    }
    String self = Agent.class.getResource("Agent.class").toString();
    URL hidden = URI.create(self.replace("hindsight/recorder/Agent.class", "private/")).toURL();
    Class<?> transformer =
        new URLClassLoader(new URL[] {hidden}, ClassLoader.getPlatformClassLoader())
            .loadClass("hindsight.recorder.rewriting.Transformer");
    instrumentation.addTransformer(
        (ClassFileTransformer) transformer.getConstructor(String.class).newInstance(packages));
    System.setProperty(INSTALLED, "true");
  }
}
