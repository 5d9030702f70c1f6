package com.android.build.api.artifact;

/** As Kotlin compiles a sealed class of objects. */
public abstract class SingleArtifact {
  public static final class APK extends SingleArtifact {
    public static final APK INSTANCE = new APK();
  }

  public static final class OBFUSCATION_MAPPING_FILE extends SingleArtifact {
    public static final OBFUSCATION_MAPPING_FILE INSTANCE = new OBFUSCATION_MAPPING_FILE();
  }
}
