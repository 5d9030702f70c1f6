package org.robolectric.internal.bytecode;

/**
 * For javac alone, which does not see that the instrumented platform implements this interface's
 * synthetic method.
 */
public interface ShadowedObject {}
