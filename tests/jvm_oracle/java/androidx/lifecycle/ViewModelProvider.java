package androidx.lifecycle;

/** It keeps no model, so generated apps ask once for each activity. */
public class ViewModelProvider {
  public interface Factory {
    <T extends ViewModel> T create(Class<T> type);
  }

  private final Factory factory;

  public ViewModelProvider(ViewModelStoreOwner owner, Factory factory) { this.factory = factory; }

  public <T extends ViewModel> T get(Class<T> type) { return factory.create(type); }
}
