package hindsight.gradle;

import java.io.ByteArrayOutputStream;
import java.io.File;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import javax.inject.Inject;
import org.gradle.api.DefaultTask;
import org.gradle.api.GradleException;
import org.gradle.api.file.ConfigurableFileCollection;
import org.gradle.api.file.DirectoryProperty;
import org.gradle.api.provider.ListProperty;
import org.gradle.api.provider.Property;
import org.gradle.api.tasks.Input;
import org.gradle.api.tasks.InputFile;
import org.gradle.api.tasks.InputFiles;
import org.gradle.api.tasks.Internal;
import org.gradle.process.ExecOperations;

/** Runs the command line on one variant. */
public abstract class HindsightTask extends DefaultTask {
  /** The exit statuses of a run that wrote its report, with findings. */
  private static final List<Integer> FINDINGS = List.of(1, 3);

  /** What a command printed, and whether it exited with 0. */
  record Outcome(boolean passed, String output) {}

  @Internal
  public abstract Property<String> getExecutable();

  @Input
  public abstract ListProperty<String> getArguments();

  @Internal
  public abstract DirectoryProperty getModule();

  @Internal
  public abstract DirectoryProperty getRoot();

  /** An AAR, or a folder of APKs. */
  @InputFiles
  public abstract ConfigurableFileCollection getApp();

  /** Empty unless R8 ran. */
  @InputFiles
  public abstract ConfigurableFileCollection getMapping();

  @Inject
  protected abstract ExecOperations getProcesses();

  /** The program itself is an input, so that an upgrade verifies again. */
  @InputFile
  public File getProgram() {
    String name = getExecutable().get();
    String path = System.getenv().getOrDefault("PATH", "");
    Stream<File> candidates =
        new File(name).getParent() != null
            ? Stream.of(getModule().get().file(name).getAsFile())
            : Stream.of(path.split(File.pathSeparator))
                .flatMap(
                    folder -> Stream.of(new File(folder, name), new File(folder, name + ".exe")));
    return candidates
        .filter(File::isFile)
        .findFirst()
        .orElseThrow(
            () ->
                new GradleException(
                    "Cannot find `" + name + "`. Install Hindsight, or set hindsight.executable."));
  }

  /** Runs {@code verify} on the app. */
  Outcome verify(List<Object> options) {
    List<Object> arguments = new ArrayList<>(List.of("verify", archive()));
    getMapping().forEach(mapping -> arguments.addAll(List.of("--mapping", mapping)));
    arguments.addAll(getArguments().get());
    arguments.addAll(options);
    return run(arguments);
  }

  /** Fails the task unless the command got as far as verdicts. */
  Outcome run(List<Object> arguments) {
    var output = new ByteArrayOutputStream();
    int status =
        getProcesses()
            .exec(
                process -> {
                  process.args(arguments).executable(getProgram()).workingDir(getModule());
                  process.setStandardOutput(output).setErrorOutput(output).setIgnoreExitValue(true);
                })
            .getExitValue();
    String text = output.toString(StandardCharsets.UTF_8).strip();
    if (status != 0 && !FINDINGS.contains(status)) {
      throw new GradleException("Hindsight exited with " + status + ":\n" + text);
    }
    return new Outcome(status == 0, text);
  }

  /** The APKs of one variant, for several processors or screens, all have the same code. */
  private File archive() {
    return getApp().getAsFileTree().getFiles().stream()
        .filter(file -> file.getName().endsWith(".apk") || file.getName().endsWith(".aar"))
        .sorted()
        .findFirst()
        .orElseThrow(() -> new GradleException("No APK or AAR in " + getApp().getAsPath()));
  }
}
