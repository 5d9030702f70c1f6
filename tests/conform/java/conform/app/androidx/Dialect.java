package conform.app.androidx;

import static conform.driver.Chance.*;

import android.content.Intent;
import android.view.View;
import androidx.activity.OnBackPressedCallback;
import androidx.activity.result.ActivityResultCaller;
import androidx.activity.result.ActivityResultLauncher;
import androidx.activity.result.contract.ActivityResultContracts;
import androidx.fragment.app.*;
import androidx.lifecycle.*;
import conform.app.R;

/** What AndroidX has and the platform lacks, or spells otherwise. */
final class Dialect {
  static final int TAG_LAYOUT = R.layout.androidx_tag;

  static class Base extends FragmentActivity {}

  private Dialect() {}

  static FragmentManager manager(Host host) {
    return host.getSupportFragmentManager();
  }

  static FragmentManager manager(Fragment fragment) {
    return percent(50)
        ? fragment.getParentFragmentManager()
        : percent(50) ? fragment.requireFragmentManager() : fragment.getFragmentManager();
  }

  static void register(ActivityResultCaller caller) {
    if (percent(70)) return;
    ActivityResultLauncher<Intent> launcher =
        caller.registerForActivityResult(
            new ActivityResultContracts.StartActivityForResult(), result -> {});
    enlist(() -> launcher.launch(new Intent("pick")));
  }

  static void showNow(Sheet sheet, FragmentManager manager) throws Exception {
    orCrash(() -> sheet.showNow(manager, "sheet"));
  }

  static void configure(FragmentTransaction transaction, Fragment fragment) throws Exception {
    oneOf(
        () ->
            transaction.setMaxLifecycle(
                fragment, percent(50) ? Lifecycle.State.STARTED : Lifecycle.State.CREATED),
        () -> {
          View shared = new View(fragment.requireContext());
          shared.setTransitionName("shared");
          transaction.addSharedElement(shared, "shared");
        });
  }

  static void act(Host host) throws Exception {
    oneOf(() -> observe(host, host), () -> observe(host, host), () -> keep(host, host));
  }

  static void act(Fragment fragment) throws Exception {
    oneOf(
        () -> fragment.requireActivity(),
        () -> fragment.requireContext(),
        () -> fragment.requireHost(),
        () -> fragment.requireView(),
        () -> manager(fragment),
        () -> keep(fragment, fragment),
        () -> observe(fragment, fragment.getActivity()),
        () -> observe(fragment.getViewLifecycleOwner(), fragment.getActivity()));
  }

  public static final class Model extends ViewModel {}

  /** What a screen may ask for too late, or too early. */
  private static void keep(ViewModelStoreOwner owner, ActivityResultCaller caller)
      throws Exception {
    oneOf(() -> new ViewModelProvider(owner).get(Model.class), () -> register(caller));
  }

  private static void watch(LifecycleOwner owner) {
    Lifecycle lifecycle = owner.getLifecycle();
    DefaultLifecycleObserver observer = new DefaultLifecycleObserver() {};
    lifecycle.addObserver(observer);
    if (percent(30)) enlist(() -> lifecycle.removeObserver(observer));
  }

  private static void observe(LifecycleOwner owner, FragmentActivity host) throws Exception {
    oneOf(
        () -> owner.getLifecycle().getCurrentState(),
        () -> observeData(owner),
        () -> watch(owner),
        () -> {
          FragmentManager manager = host.getSupportFragmentManager();
          manager.setFragmentResultListener("key", owner, (key, result) -> {});
          enlist(() -> manager.setFragmentResult("key", android.os.Bundle.EMPTY));
        },
        () ->
            host.getOnBackPressedDispatcher()
                .addCallback(
                    owner,
                    new OnBackPressedCallback(true) {
                      @Override
                      public void handleOnBackPressed() {
                        react(() -> remove());
                      }
                    }));
  }

  private static void observeData(LifecycleOwner owner) {
    MutableLiveData<String> data = new MutableLiveData<>("first");
    Observer<String> observer = value -> react(() -> data.setValue("again"));
    if (percent(90)) data.observe(owner, observer);
    else data.observeForever(observer);
    enlist(
        () ->
            oneOf(
                () -> data.getValue(),
                () -> data.setValue("value"),
                () -> data.postValue("value"),
                () -> data.removeObserver(observer)));
  }
}
