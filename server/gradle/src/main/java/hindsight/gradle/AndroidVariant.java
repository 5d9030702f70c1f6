package hindsight.gradle;

import org.codehaus.groovy.runtime.InvokerHelper;
import org.gradle.api.Action;
import org.gradle.api.GradleException;
import org.gradle.api.Project;

/**
 * A variant of the Android plug-in, from version 8 on. It is reached by name, so that this plug-in
 * need not share a class loader with that one, nor be built against one version of it.
 */
record AndroidVariant(Object variant) {
  private static final String ARTIFACT = "com.android.build.api.artifact.SingleArtifact$";

  static void forEach(Project project, Action<AndroidVariant> action) {
    Object components = project.getExtensions().getByName("androidComponents");
    Action<Object> wrap = variant -> action.execute(new AndroidVariant(variant));
    call(components, "onVariants", call(call(components, "selector"), "all"), wrap);
  }

  String name() {
    return (String) call(variant, "getName");
  }

  boolean isMinified() {
    return (Boolean) call(variant, "isMinifyEnabled");
  }

  /** A provider of a file or folder, which knows the task that builds it. */
  Object artifact(String kind) {
    try {
      Class<?> type = variant.getClass().getClassLoader().loadClass(ARTIFACT + kind);
      return call(call(variant, "getArtifacts"), "get", type.getField("INSTANCE").get(null));
    } catch (ReflectiveOperationException error) {
      throw new GradleException("This Android plug-in has no artifact " + kind, error);
    }
  }

  private static Object call(Object receiver, String method, Object... arguments) {
    return InvokerHelper.invokeMethod(receiver, method, arguments);
  }
}
