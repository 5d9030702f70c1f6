package hindsight.recorder;

import java.lang.invoke.MethodType;
import java.lang.ref.WeakReference;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.Map;
import java.util.WeakHashMap;

/** No agent sees the class of a lambda, so a proxy takes its place and records its callback. */
final class Lambda implements InvocationHandler {
  /** A lambda that captures nothing is one object, however often it is evaluated. */
  private static final Map<Object, WeakReference<Object>> PROXIES = new WeakHashMap<>();

  private final Object lambda;

  private Lambda(Object lambda) {
    this.lambda = lambda;
  }

  static synchronized Object recorded(Object lambda) {
    WeakReference<Object> known = PROXIES.get(lambda);
    Object proxy = known == null ? null : known.get();
    if (proxy == null) {
      Class<?> type = lambda.getClass();
      proxy =
          Proxy.newProxyInstance(type.getClassLoader(), type.getInterfaces(), new Lambda(lambda));
      PROXIES.put(lambda, new WeakReference<>(proxy));
    }
    return proxy;
  }

  @Override
  public Object invoke(Object proxy, Method method, Object[] given) throws Throwable {
    if (method.isDefault()) return InvocationHandler.invokeDefault(proxy, method, given);
    if (method.getDeclaringClass() == Object.class)
      return method.getName().equals("equals") ? proxy == given[0] : method.invoke(lambda);

    Class<?>[] types = method.getParameterTypes();
    Object[] arguments = new Object[types.length];
    for (int i = 0; i < types.length; i++) arguments[i] = value(types[i], given[i]);
    String descriptor =
        MethodType.methodType(method.getReturnType(), types).toMethodDescriptorString();
    Object frame = Hooks.callback(proxy, arguments, method.getName(), descriptor, false);
    try {
      method.trySetAccessible();
      Object result = method.invoke(lambda, given);
      Hooks.returned(value(method.getReturnType(), result), frame);
      return result;
    } catch (InvocationTargetException wrapped) {
      Hooks.threw(wrapped.getCause(), frame);
      throw wrapped.getCause();
    }
  }

  private static Object value(Class<?> type, Object boxed) {
    if (!type.isPrimitive()) return boxed;
    if (type == void.class) return Message.NO_RESULT;
    if (boxed instanceof Boolean truth) return Hooks.literal(truth);
    if (boxed instanceof Character character) return Hooks.literal(character);
    Number number = (Number) boxed;
    return type == float.class || type == double.class
        ? Hooks.literal(number.doubleValue())
        : Hooks.literal(number.longValue());
  }
}
