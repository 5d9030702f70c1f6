package hindsight.recorder.rewriting;

import static org.objectweb.asm.Opcodes.*;

import java.lang.instrument.ClassFileTransformer;
import java.security.ProtectionDomain;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodNode;

/** Rewrites each of the app's classes as it is loaded. The framework's stay as they are. */
public final class Transformer implements ClassFileTransformer {
  private final Scope scope;
  private final Map<ClassLoader, Hierarchy> hierarchies =
      Collections.synchronizedMap(new WeakHashMap<>());

  public Transformer(String packages) {
    scope = new Scope(packages);
  }

  @Override
  public byte[] transform(
      ClassLoader loader, String name, Class<?> redefined, ProtectionDomain domain, byte[] bytes) {
    if (loader == null || name == null || !scope.isApp(name)) return null;
    try {
      return rewrite(
          bytes, new Boundary(scope, hierarchies.computeIfAbsent(loader, Hierarchy::new)));
    } catch (RuntimeException error) {
      // The JVM would drop the exception without a word.
      System.err.println(
          "hindsight-recorder: histories will lack the messages of " + name + ": " + error);
      return null;
    }
  }

  private static byte[] rewrite(byte[] bytes, Boundary boundary) {
    ClassNode type = Hierarchy.parse(bytes, ClassReader.SKIP_FRAMES);
    List<MethodNode> inherited = boundary.inheritedCallbacks(type);
    for (MethodNode method : type.methods) {
      if (method.instructions.size() == 0) continue;
      MethodRewriter rewriter = new MethodRewriter(method);
      rewriter.recordCalls(boundary);
      String callback = boundary.callbackName(type.name, method.name, method.desc);
      if (callback != null && (method.access & ACC_STATIC) == 0)
        rewriter.recordAsCallback(callback, false);
    }
    for (MethodNode method : inherited) {
      MethodNode override = override(type, method);
      new MethodRewriter(override).recordAsCallback(method.name, true);
      type.methods.add(override);
    }
    ClassWriter writer =
        new ClassWriter(ClassWriter.COMPUTE_FRAMES) {
          @Override
          protected String getCommonSuperClass(String one, String other) {
            return boundary.hierarchy().commonSuperclass(one, other);
          }
        };
    type.accept(writer);
    return writer.toByteArray();
  }

  private static MethodNode override(ClassNode type, MethodNode inherited) {
    int access = inherited.access & (ACC_PUBLIC | ACC_PROTECTED) | ACC_SYNTHETIC;
    MethodNode override = new MethodNode(access, inherited.name, inherited.desc, null, null);
    override.visitVarInsn(ALOAD, override.maxLocals++);
    for (Type parameter : Type.getArgumentTypes(inherited.desc)) {
      override.visitVarInsn(parameter.getOpcode(ILOAD), override.maxLocals);
      override.maxLocals += parameter.getSize();
    }
    override.visitMethodInsn(INVOKESPECIAL, type.superName, inherited.name, inherited.desc, false);
    override.visitInsn(Type.getReturnType(inherited.desc).getOpcode(IRETURN));
    return override;
  }
}
