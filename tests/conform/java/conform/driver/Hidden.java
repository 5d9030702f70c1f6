package conform.driver;

import java.lang.invoke.MethodType;
import java.lang.reflect.Array;
import java.lang.reflect.Executable;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/**
 * The platform's internal methods, whose parameters differ between versions. Each parameter of the
 * longest overload gets the first unused argument that fits it, or else zero or null.
 */
final class Hidden {
  private Hidden() {}

  /** The target of a static method is its class. */
  @SuppressWarnings("unchecked")
  static <T> T call(Object target, String name, Object... arguments) {
    Class<?> type = target instanceof Class<?> named ? named : target.getClass();
    Method method =
        longest(
            Stream.<Class<?>>iterate(type, each -> each != null, Class::getSuperclass)
                .flatMap(each -> Stream.of(each.getDeclaredMethods()))
                .filter(each -> each.getName().equals(name) && !each.isBridge()));
    try {
      return (T) method.invoke(target, fit(method, arguments));
    } catch (ReflectiveOperationException error) {
      throw unchecked(error);
    }
  }

  static <T> T make(Class<T> type, Object... arguments) {
    try {
      var constructor = longest(Stream.of(type.getDeclaredConstructors()));
      return type.cast(constructor.newInstance(fit(constructor, arguments)));
    } catch (ReflectiveOperationException error) {
      throw unchecked(error);
    }
  }

  /** A remote interface. Where `answer` gives null, a call gives zero or null. */
  static <T> T standIn(Class<T> type, BiFunction<Method, Object[], Object> answer) {
    return type.cast(
        Proxy.newProxyInstance(
            type.getClassLoader(),
            new Class<?>[] {type},
            (proxy, method, arguments) -> {
              Object result = answer.apply(method, arguments);
              return result == null ? zero(method.getReturnType()) : result;
            }));
  }

  static <T> T first(Class<T> type, Object[] arguments) {
    return Stream.of(arguments).filter(type::isInstance).map(type::cast).findFirst().orElse(null);
  }

  private static <T extends Executable> T longest(Stream<T> overloads) {
    T longest =
        overloads
            .max(
                Comparator.comparing(Executable::getParameterCount)
                    .thenComparing(Executable::toString))
            .orElseThrow();
    longest.setAccessible(true);
    return longest;
  }

  private static Object[] fit(Executable method, Object[] arguments) {
    List<Object> unused = new ArrayList<>(Arrays.asList(arguments));
    return Stream.of(method.getParameterTypes())
        .map(
            type -> {
              for (int i = 0; i < unused.size(); i++) {
                if (MethodType.methodType(type).wrap().returnType().isInstance(unused.get(i)))
                  return unused.remove(i);
              }
              return zero(type);
            })
        .toArray();
  }

  private static Object zero(Class<?> type) {
    return type == void.class ? null : Array.get(Array.newInstance(type, 1), 0);
  }

  private static RuntimeException unchecked(ReflectiveOperationException error) {
    Throwable cause = error instanceof InvocationTargetException ? error.getCause() : error;
    return cause instanceof RuntimeException unchecked
        ? unchecked
        : new IllegalStateException(cause);
  }
}
