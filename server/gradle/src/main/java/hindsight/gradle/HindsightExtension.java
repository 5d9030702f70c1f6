package hindsight.gradle;

import org.gradle.api.file.RegularFileProperty;
import org.gradle.api.provider.ListProperty;
import org.gradle.api.provider.Property;

/** The {@code hindsight} block of a build script. What to verify is said in hindsight.toml. */
public interface HindsightExtension {
  /** A path, or a name to look for on the PATH. */
  Property<String> getExecutable();

  /** It need not exist. */
  RegularFileProperty getBaseline();

  /** More options for {@code hindsight verify}. */
  ListProperty<String> getArguments();
}
