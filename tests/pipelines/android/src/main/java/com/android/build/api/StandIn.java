package com.android.build.api;

import com.android.build.api.artifact.SingleArtifact;
import java.util.List;
import org.gradle.api.Action;
import org.gradle.api.Plugin;
import org.gradle.api.Project;
import org.gradle.api.provider.Provider;
import org.gradle.api.tasks.bundling.Zip;

/**
 * Its APKs hold class files. The release variant counts as minified, by the module's mapping.txt.
 */
public final class StandIn implements Plugin<Project> {
  public record Selector() {
    public Selector all() {
      return this;
    }
  }

  public record Artifacts(Provider<?> apk, Provider<?> mapping) {
    public Provider<?> get(SingleArtifact artifact) {
      return artifact == SingleArtifact.APK.INSTANCE ? apk : mapping;
    }
  }

  public record Variant(String getName, boolean isMinifyEnabled, Artifacts getArtifacts) {}

  public record Components(Project project) {
    public Selector selector() {
      return new Selector();
    }

    public void onVariants(Selector selector, Action<Variant> action) {
      project.afterEvaluate(
          evaluated -> List.of("debug", "release").forEach(name -> action.execute(variant(name))));
    }

    private Variant variant(String name) {
      var folder = project.getLayout().getBuildDirectory().dir("outputs/apk/" + name);
      var zip = project.getTasks().register(name + "Package", Zip.class);
      zip.configure(
          task -> {
            task.from(project.getTasks().named("compileJava"));
            task.getDestinationDirectory().set(folder);
            task.getArchiveFileName().set("app-" + name + ".apk");
          });
      Provider<?> mapping = project.provider(() -> project.file("mapping.txt"));
      Provider<?> apk = zip.map(task -> task.getDestinationDirectory().get());
      return new Variant(name, name.equals("release"), new Artifacts(apk, mapping));
    }
  }

  @Override
  public void apply(Project project) {
    project.getPluginManager().apply("java");
    project.getExtensions().add("androidComponents", new Components(project));
  }
}
