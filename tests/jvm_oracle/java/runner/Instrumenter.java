package runner;

import java.util.Map;
import jdk.internal.org.objectweb.asm.ClassReader;
import jdk.internal.org.objectweb.asm.ClassVisitor;
import jdk.internal.org.objectweb.asm.ClassWriter;
import jdk.internal.org.objectweb.asm.Label;
import jdk.internal.org.objectweb.asm.MethodVisitor;
import jdk.internal.org.objectweb.asm.Opcodes;
import jdk.internal.org.objectweb.asm.Type;
import jdk.internal.org.objectweb.asm.commons.ClassRemapper;
import jdk.internal.org.objectweb.asm.commons.SimpleRemapper;

/**
 * Puts a class under the scheduler as it is loaded: a step before each access to a field or an element, and the
 * scheduler's own threads and locks. The verifier reads the class file as javac wrote it.
 */
final class Instrumenter extends ClassVisitor implements Opcodes {
  private static final Map<String, String> REPLACED = Map.of(
      "java/lang/Thread", "runner/ScheduledThread",
      "java/util/concurrent/Executors", "runner/ScheduledExecutors",
      "java/util/concurrent/ExecutorService", "java/util/concurrent/Executor",
      "java/util/concurrent/locks/ReentrantLock", "runner/ScheduledLock");

  private String owner;
  private boolean hasStatics;

  record Instrumented(byte[] code, boolean hasStatics) {}

  private Instrumenter(ClassVisitor next) { super(ASM8, next); }

  static Instrumented instrument(byte[] original) {
    ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    Instrumenter instrumenter = new Instrumenter(writer);
    ClassVisitor remapper = new ClassRemapper(instrumenter, new SimpleRemapper(REPLACED));
    new ClassReader(original).accept(remapper, ClassReader.EXPAND_FRAMES);
    return new Instrumented(writer.toByteArray(), instrumenter.hasStatics);
  }

  @Override
  public void visit(int version, int access, String name, String signature, String parent, String[] interfaces) {
    owner = name;
    super.visit(version, access, name, signature, parent, interfaces);
  }

  @Override public MethodVisitor visitMethod(int access, String name, String type, String signature, String[] thrown) {
    MethodVisitor next = super.visitMethod(access & ~ACC_SYNCHRONIZED, name, type, signature, thrown);
    return new Code(next, access, name.equals("<clinit>"));
  }

  private final class Code extends MethodVisitor {
    private final int access;
    /** What to call however the method ends, if anything. */
    private final String epilogue;
    private final Label start = new Label();

    Code(MethodVisitor next, int access, boolean isInitialiser) {
      super(ASM8, next);
      this.access = access;
      epilogue = isInitialiser ? "leaveInitialiser" : (access & ACC_SYNCHRONIZED) != 0 ? "unlockLatest" : null;
    }

    private void call(String method) { super.visitMethodInsn(INVOKESTATIC, "runner/Scheduler", method, "()V", false); }

    private void callWithObject(String method) {
      super.visitMethodInsn(INVOKESTATIC, "runner/Scheduler", method, "(Ljava/lang/Object;)V", false);
    }

    @Override public void visitCode() {
      super.visitCode();
      if ((access & ACC_SYNCHRONIZED) != 0) {
        if ((access & ACC_STATIC) != 0) super.visitLdcInsn(Type.getObjectType(owner));
        else super.visitVarInsn(ALOAD, 0);
        callWithObject("lock");
      } else if (epilogue != null) {
        call("enterInitialiser");
      }
      super.visitLabel(start);
    }

    @Override public void visitFieldInsn(int opcode, String holder, String name, String type) {
      hasStatics |= opcode == PUTSTATIC;
      if (!name.startsWith("this$") && !name.startsWith("val$")) call("step");
      super.visitFieldInsn(opcode, holder, name, type);
    }

    @Override public void visitMethodInsn(int opcode, String holder, String name, String type, boolean isInterface) {
      if (name.equals("wait")) {
        super.visitMethodInsn(INVOKESTATIC, "runner/Scheduler", "waitOn", "(Ljava/lang/Object;J)V", false);
      } else {
        super.visitMethodInsn(opcode, holder, name, type, isInterface);
      }
    }

    @Override public void visitInsn(int opcode) {
      if (opcode == AALOAD || opcode == AASTORE) call("step");
      if (opcode >= IRETURN && opcode <= RETURN && epilogue != null) call(epilogue);
      if (opcode == MONITORENTER) callWithObject("lock");
      else if (opcode == MONITOREXIT) callWithObject("unlock");
      else super.visitInsn(opcode);
    }

    @Override public void visitMaxs(int stack, int locals) {
      if (epilogue != null) {
        Label handler = new Label();
        super.visitLabel(handler);
        super.visitTryCatchBlock(start, handler, handler, null);
        super.visitFrame(F_NEW, 0, new Object[0], 1, new Object[] {"java/lang/Throwable"});
        call(epilogue);
        super.visitInsn(ATHROW);
      }
      super.visitMaxs(stack, locals);
    }
  }
}
