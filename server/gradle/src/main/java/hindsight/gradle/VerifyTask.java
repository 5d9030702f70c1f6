package hindsight.gradle;

import java.io.File;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.gradle.api.file.ConfigurableFileCollection;
import org.gradle.api.file.DirectoryProperty;
import org.gradle.api.tasks.InputFiles;
import org.gradle.api.tasks.OutputDirectory;
import org.gradle.api.tasks.TaskAction;
import org.gradle.api.tasks.VerificationException;
import org.gradle.work.DisableCachingByDefault;

/** Writes the reports of a variant, and fails if it has findings that are not accepted. */
@DisableCachingByDefault(because = "The SDK and the paths in its reports belong to one machine")
public abstract class VerifyTask extends HindsightTask {
  /** One file, which need not exist. */
  @InputFiles
  public abstract ConfigurableFileCollection getBaseline();

  @InputFiles
  public abstract ConfigurableFileCollection getSources();

  @InputFiles
  public Set<File> getSettingsFiles() {
    return SettingsFiles.of(
        getModule().get().getAsFile(), getRoot().get().getAsFile(), getArguments().get());
  }

  @OutputDirectory
  public abstract DirectoryProperty getReports();

  @TaskAction
  public void writeReports() {
    List<Object> options = new ArrayList<>(List.of("--output", report("json")));
    File baseline = getBaseline().getSingleFile();
    if (baseline.exists()) {
      options.addAll(List.of("--baseline", baseline));
    }
    Outcome outcome = verify(options);
    run(List.of("merge", report("json"), "--output", report("html")));
    run(List.of("merge", report("json"), "--omit-accepted", "--output", report("sarif")));
    if (outcome.passed()) {
      getLogger().lifecycle(outcome.output());
      return;
    }
    getLogger().error(run(List.of("merge", report("json"), "--format", "text")).output());
    throw new VerificationException(
        "Hindsight has findings that are not accepted. See " + report("html").toPath().toUri());
  }

  private File report(String extension) {
    return getReports().get().file("hindsight." + extension).getAsFile();
  }
}
