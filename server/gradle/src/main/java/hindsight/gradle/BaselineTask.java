package hindsight.gradle;

import java.io.File;
import java.util.List;
import org.gradle.api.file.RegularFileProperty;
import org.gradle.api.tasks.Internal;
import org.gradle.api.tasks.TaskAction;
import org.gradle.api.tasks.UntrackedTask;

/** Writes the baseline. */
@UntrackedTask(because = "The baseline is a source file, which is written when someone asks")
public abstract class BaselineTask extends HindsightTask {
  @Internal
  public abstract RegularFileProperty getBaseline();

  @TaskAction
  public void write() {
    File file = getBaseline().get().getAsFile();
    getLogger()
        .lifecycle(verify(List.of("--no-baseline", "--format", "baseline", "-o", file)).output());
  }
}
