package hindsight.recorder.rewriting;

import static org.objectweb.asm.Opcodes.*;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodNode;

/** Which calls and methods of the app are messages. */
record Boundary(Scope scope, Hierarchy hierarchy) {
  private static final Set<String> OF_EVERY_OBJECT =
      Set.of(
          "toString()Ljava/lang/String;",
          "hashCode()I",
          "equals(Ljava/lang/Object;)Z",
          "getClass()Ljava/lang/Class;",
          "finalize()V");

  /** The framework's class that a call goes to, or null if it is no callin. */
  String calledClass(String owner, String name, String descriptor) {
    if (OF_EVERY_OBJECT.contains(name + descriptor)) return null;
    if (name.equals("<init>"))
      return scope.isFramework(owner) && !owner.equals(Hierarchy.OBJECT) ? owner : null;
    if (!scope.isApp(owner)) return scope.isFramework(owner) ? owner : null;
    return hierarchy.supertypes(owner).stream()
        .filter(type -> Hierarchy.declared(type, name, descriptor) != null)
        .findFirst()
        .map(type -> type.name)
        .filter(scope::isFramework)
        .orElse(null);
  }

  /**
   * The name by which rules know this instance method, or null if the framework does not call it.
   */
  String callbackName(String owner, String name, String descriptor) {
    if (!scope.isApp(owner) || name.equals("<init>") || OF_EVERY_OBJECT.contains(name + descriptor))
      return null;
    boolean inActivity = false;
    boolean isPublic = false;
    for (ClassNode type : hierarchy.supertypes(owner)) {
      inActivity |= type.name.equals("android/app/Activity");
      MethodNode method = Hierarchy.declared(type, name, descriptor);
      if (method == null || !isOverridable(method)) continue;
      if (scope.isFramework(type.name)) return name;
      isPublic |= (method.access & ACC_PUBLIC) != 0;
    }
    return inActivity && isPublic && descriptor.equals("(Landroid/view/View;)V")
        ? "onLayoutClick"
        : null;
  }

  /**
   * A callback happens whether or not the app overrides it. These are the `onSomething` methods
   * that it does not.
   */
  List<MethodNode> inheritedCallbacks(ClassNode type) {
    List<MethodNode> inherited = new ArrayList<>();
    if (!scope.isFramework(type.superName)) return inherited;
    Set<String> seen = new HashSet<>();
    type.methods.forEach(method -> seen.add(method.name + method.desc));
    for (ClassNode superclass : hierarchy.superclasses(type.superName)) {
      for (MethodNode method : superclass.methods) {
        if (seen.add(method.name + method.desc)
            && isOverridable(method)
            && (method.access & (ACC_FINAL | ACC_ABSTRACT | ACC_SYNTHETIC)) == 0
            && method.name.matches("on[A-Z]\\w*(?<!Internal)")
            && !isViewFactory(method)) inherited.add(method);
      }
    }
    return inherited;
  }

  /** An activity is asked for each tag of each layout, which would be half of a history. */
  private static boolean isViewFactory(MethodNode method) {
    return method.name.equals("onCreateView")
        && method.desc.contains("Landroid/util/AttributeSet;");
  }

  private static boolean isOverridable(MethodNode method) {
    return (method.access & (ACC_PUBLIC | ACC_PROTECTED)) != 0 && (method.access & ACC_STATIC) == 0;
  }
}
