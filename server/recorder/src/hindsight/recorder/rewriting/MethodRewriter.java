package hindsight.recorder.rewriting;

import static org.objectweb.asm.Opcodes.*;

import java.util.ArrayDeque;
import java.util.Deque;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.*;

/** Puts calls of `Hooks` around a method's calls, and around its body. */
final class MethodRewriter {
  private static final String OBJECT = "Ljava/lang/Object;";
  private static final String STRING = "Ljava/lang/String;";

  private final MethodNode method;

  /**
   * The added local variables: the frame of the callback, that of the current call, and then the
   * call's operands.
   */
  private final int callbackFrame;

  private final int callFrame;
  private final int operands;

  MethodRewriter(MethodNode method) {
    this.method = method;
    callbackFrame = method.maxLocals;
    callFrame = callbackFrame + 1;
    operands = callFrame + 1;
  }

  void recordCalls(Boundary boundary) {
    Deque<AbstractInsnNode> unconstructed = new ArrayDeque<>();
    for (AbstractInsnNode instruction : method.instructions.toArray()) {
      if (instruction.getOpcode() == NEW) {
        unconstructed.push(instruction);
      } else if (instruction instanceof InvokeDynamicInsnNode site) {
        recordLambda(site, boundary);
      } else if (instruction instanceof MethodInsnNode call) {
        AbstractInsnNode made = call.name.equals("<init>") ? unconstructed.poll() : null;
        if (made != null && made.getNext().getOpcode() != DUP) continue;
        String called = boundary.calledClass(call.owner, call.name, call.desc);
        if (called != null) {
          boolean virtual =
              call.getOpcode() == INVOKEVIRTUAL || call.getOpcode() == INVOKEINTERFACE;
          recordCall(
              call,
              called,
              call.name,
              virtual ? "VIRTUAL_CALL" : "FIXED_CALL",
              call.name.equals("<init>") && made == null);
        } else if (call.getOpcode() != INVOKESTATIC) {
          String callback = boundary.callbackName(call.owner, call.name, call.desc);
          if (callback != null) recordCall(call, call.owner, callback, "INTERNAL_CALL", false);
        }
      }
    }
  }

  void recordAsCallback(String name, boolean inherited) {
    for (AbstractInsnNode instruction : method.instructions.toArray()) {
      if (instruction.getOpcode() >= IRETURN && instruction.getOpcode() <= RETURN)
        method.instructions.insertBefore(
            instruction, onReturn(Type.getReturnType(method.desc), callbackFrame));
    }
    InsnList entry = code(new VarInsnNode(ALOAD, 0));
    entry.add(array(Type.getArgumentTypes(method.desc), 1));
    LabelNode start = new LabelNode();
    entry.add(
        code(
            new LdcInsnNode(name),
            new LdcInsnNode(method.desc),
            new InsnNode(inherited ? ICONST_1 : ICONST_0),
            hook("callback", OBJECT + "[" + OBJECT + STRING + STRING + "Z", OBJECT),
            new VarInsnNode(ASTORE, callbackFrame),
            start));
    method.instructions.insert(entry);

    LabelNode handler = new LabelNode();
    method.instructions.add(onThrow(handler, callbackFrame));
    method.tryCatchBlocks.add(new TryCatchBlockNode(start, handler, handler, null));
  }

  private void recordCall(
      MethodInsnNode call, String owner, String name, String kind, boolean constructsThis) {
    Type[] parameters = Type.getArgumentTypes(call.desc);
    boolean constructs = call.name.equals("<init>");
    InsnList before = new InsnList();
    InsnList reload = new InsnList();
    int slot = operands;
    for (Type parameter : parameters) {
      before.insert(new VarInsnNode(parameter.getOpcode(ISTORE), slot));
      reload.add(new VarInsnNode(parameter.getOpcode(ILOAD), slot));
      slot += parameter.getSize();
    }
    before.add(new InsnNode(constructs || call.getOpcode() == INVOKESTATIC ? ACONST_NULL : DUP));
    before.add(array(parameters, operands));
    before.add(
        code(
            new LdcInsnNode(owner.replace('/', '.').replace('$', '.')),
            new LdcInsnNode(name),
            new LdcInsnNode(call.desc),
            new LdcInsnNode(kind),
            hook("call", OBJECT + "[" + OBJECT + STRING.repeat(4), OBJECT),
            new VarInsnNode(ASTORE, callFrame)));
    before.add(reload);

    InsnList after = new InsnList();
    if (constructsThis) {
      // The verifier allows no handler around `super(...)`.
      after.add(
          code(
              new VarInsnNode(ALOAD, 0),
              new VarInsnNode(ALOAD, callFrame),
              hook("returned", OBJECT + OBJECT, "V")));
    } else {
      // The handler stands beside the call, so that what it throws again reaches the app's own
      // handlers.
      TryCatchBlockNode block =
          new TryCatchBlockNode(new LabelNode(), new LabelNode(), new LabelNode(), null);
      LabelNode next = new LabelNode();
      method.tryCatchBlocks.add(0, block);
      before.add(block.start);
      after.add(code(block.end, new JumpInsnNode(GOTO, next)));
      after.add(onThrow(block.handler, callFrame));
      after.add(next);
      after.add(
          onReturn(constructs ? Type.getType(OBJECT) : Type.getReturnType(call.desc), callFrame));
    }
    method.instructions.insertBefore(call, before);
    method.instructions.insert(call, after);
  }

  private void recordLambda(InvokeDynamicInsnNode site, Boundary boundary) {
    if (!site.bsm.getOwner().equals("java/lang/invoke/LambdaMetafactory")) return;
    String type = Type.getReturnType(site.desc).getInternalName();
    if (boundary.scope().isFramework(type)
        || boundary.callbackName(type, site.name, site.bsmArgs[0].toString()) != null)
      method.instructions.insert(
          site, code(hook("lambda", OBJECT, OBJECT), new TypeInsnNode(CHECKCAST, type)));
  }

  /** Leaves the result on the stack. */
  private static InsnList onReturn(Type result, int frame) {
    if (result.getSort() == Type.VOID)
      return code(new VarInsnNode(ALOAD, frame), hook("returned", OBJECT, "V"));
    InsnList code = code(new InsnNode(result.getSize() == 2 ? DUP2 : DUP));
    code.add(asValue(result));
    code.add(code(new VarInsnNode(ALOAD, frame), hook("returned", OBJECT + OBJECT, "V")));
    return code;
  }

  private static InsnList onThrow(LabelNode handler, int frame) {
    return code(
        handler,
        new InsnNode(DUP),
        new VarInsnNode(ALOAD, frame),
        hook("threw", "Ljava/lang/Throwable;" + OBJECT, "V"),
        new InsnNode(ATHROW));
  }

  /** The values of consecutive local variables. */
  private static InsnList array(Type[] types, int firstSlot) {
    InsnList code =
        code(new IntInsnNode(SIPUSH, types.length), new TypeInsnNode(ANEWARRAY, Hierarchy.OBJECT));
    int slot = firstSlot;
    for (int i = 0; i < types.length; slot += types[i++].getSize()) {
      code.add(
          code(
              new InsnNode(DUP),
              new IntInsnNode(SIPUSH, i),
              new VarInsnNode(types[i].getOpcode(ILOAD), slot)));
      code.add(asValue(types[i]));
      code.add(new InsnNode(AASTORE));
    }
    return code;
  }

  private static InsnList asValue(Type type) {
    return switch (type.getSort()) {
      case Type.OBJECT, Type.ARRAY -> code();
      case Type.BOOLEAN, Type.LONG, Type.DOUBLE ->
          code(hook("literal", type.getDescriptor(), OBJECT));
      case Type.FLOAT -> code(new InsnNode(F2D), hook("literal", "D", OBJECT));
      default -> code(new InsnNode(I2L), hook("literal", "J", OBJECT));
    };
  }

  private static MethodInsnNode hook(String name, String parameters, String result) {
    return new MethodInsnNode(
        INVOKESTATIC, "hindsight/recorder/Hooks", name, "(" + parameters + ")" + result);
  }

  private static InsnList code(AbstractInsnNode... instructions) {
    InsnList code = new InsnList();
    for (AbstractInsnNode instruction : instructions) code.add(instruction);
    return code;
  }
}
