package hindsight.gradle;

import java.io.File;
import java.util.Map;
import org.gradle.api.Plugin;
import org.gradle.api.Project;
import org.gradle.api.file.ConfigurableFileTree;
import org.gradle.api.tasks.TaskProvider;
import org.gradle.language.base.plugins.LifecycleBasePlugin;

/** Adds {@code hindsightDebug}, {@code hindsightBaselineDebug} and their like to a module. */
public final class HindsightPlugin implements Plugin<Project> {
  /** By Android plug-in, the artifact that holds its code. */
  private static final Map<String, String> ARTIFACTS =
      Map.of("com.android.application", "APK", "com.android.library", "AAR");

  @Override
  public void apply(Project project) {
    var settings = project.getExtensions().create("hindsight", HindsightExtension.class);
    settings.getExecutable().convention("hindsight");
    settings
        .getBaseline()
        .convention(project.getLayout().getProjectDirectory().file("hindsight-baseline.json"));
    ARTIFACTS.forEach(
        (id, artifact) ->
            project
                .getPluginManager()
                .withPlugin(
                    id,
                    applied ->
                        AndroidVariant.forEach(
                            project, variant -> addTasks(project, variant, artifact))));
  }

  private static void addTasks(Project project, AndroidVariant variant, String artifact) {
    var settings = project.getExtensions().getByType(HindsightExtension.class);
    String name = variant.name();
    String suffix = Character.toUpperCase(name.charAt(0)) + name.substring(1);

    TaskProvider<BaselineTask> baseline =
        project.getTasks().register("hindsightBaseline" + suffix, BaselineTask.class);
    baseline.configure(
        task -> {
          describeRun(task, project, variant, artifact);
          task.setDescription("Accepts the present findings of the " + name + " variant.");
          task.getBaseline().set(settings.getBaseline());
        });

    TaskProvider<VerifyTask> verify =
        project.getTasks().register("hindsight" + suffix, VerifyTask.class);
    verify.configure(
        task -> {
          describeRun(task, project, variant, artifact);
          task.setDescription("Verifies the callback orders of the " + name + " variant.");
          task.mustRunAfter(baseline);
          task.getBaseline().from(settings.getBaseline());
          task.getSources().from(sourcesUnder(project));
          task.getReports()
              .set(project.getLayout().getBuildDirectory().dir("reports/hindsight/" + name));
        });
  }

  private static void describeRun(
      HindsightTask task, Project project, AndroidVariant variant, String artifact) {
    var settings = project.getExtensions().getByType(HindsightExtension.class);
    task.setGroup(LifecycleBasePlugin.VERIFICATION_GROUP);
    task.getExecutable().set(settings.getExecutable());
    task.getArguments().set(settings.getArguments());
    task.getModule().set(project.getProjectDir());
    task.getRoot().set(project.getRootDir());
    task.getApp().from(variant.artifact(artifact));
    if (variant.isMinified()) {
      task.getMapping().from(variant.artifact("OBFUSCATION_MAPPING_FILE"));
    }
  }

  /** Of every module, since a comment in any of them may suppress a finding. */
  private static ConfigurableFileTree sourcesUnder(Project project) {
    File root = project.getRootDir();
    ConfigurableFileTree sources = project.fileTree(root);
    sources.include("**/src/**/*.java", "**/src/**/*.kt");
    sources.exclude("**/build/**", "**/.*/**", "**/node_modules/**");
    return sources;
  }
}
