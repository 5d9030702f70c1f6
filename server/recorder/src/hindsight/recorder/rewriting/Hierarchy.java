package hindsight.recorder.rewriting;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * The declarations that one class loader sees. They are read from its resources, since an agent
 * must load no class.
 */
final class Hierarchy {
  static final String OBJECT = "java/lang/Object";

  private final WeakReference<ClassLoader> loader;
  private final Map<String, Optional<ClassNode>> classes = new ConcurrentHashMap<>();

  Hierarchy(ClassLoader loader) {
    this.loader = new WeakReference<>(loader);
  }

  /** ASM refuses a class file of a later Java than it knows, though the format is the same. */
  static ClassNode parse(byte[] bytes, int options) {
    int version =
        (bytes[4] & 0xFF) << 24
            | (bytes[5] & 0xFF) << 16
            | (bytes[6] & 0xFF) << 8
            | bytes[7] & 0xFF;
    byte[] accepted = bytes.clone();
    accepted[6] = 0;
    accepted[7] = (byte) Math.min(version & 0xFFFF, Opcodes.V17);
    ClassNode node = new ClassNode();
    new ClassReader(accepted).accept(node, options);
    node.version = version;
    return node;
  }

  static MethodNode declared(ClassNode type, String name, String descriptor) {
    for (MethodNode method : type.methods) {
      if (method.name.equals(name) && method.desc.equals(descriptor)) return method;
    }
    return null;
  }

  /** The class and its superclasses, as far as they can be found. */
  List<ClassNode> superclasses(String name) {
    List<ClassNode> chain = new ArrayList<>();
    for (ClassNode type = find(name); type != null; type = find(type.superName)) chain.add(type);
    return chain;
  }

  /** In the order in which a method is looked for: classes, then interfaces. */
  Set<ClassNode> supertypes(String name) {
    Set<ClassNode> all = new LinkedHashSet<>(superclasses(name));
    for (ClassNode type : List.copyOf(all))
      type.interfaces.forEach(each -> all.addAll(supertypes(each)));
    return all;
  }

  String commonSuperclass(String one, String other) {
    List<ClassNode> others = superclasses(other);
    return superclasses(one).stream()
        .filter(others::contains)
        .findFirst()
        .map(type -> type.name)
        .orElse(OBJECT);
  }

  private ClassNode find(String name) {
    if (name == null) return null;
    if (!classes.containsKey(name)) classes.putIfAbsent(name, read(name));
    return classes.get(name).orElse(null);
  }

  private Optional<ClassNode> read(String name) {
    try (InputStream stream = loader.get().getResourceAsStream(name + ".class")) {
      return stream == null
          ? Optional.empty()
          : Optional.of(parse(stream.readAllBytes(), ClassReader.SKIP_CODE));
    } catch (IOException error) {
      throw new UncheckedIOException(error);
    }
  }
}
