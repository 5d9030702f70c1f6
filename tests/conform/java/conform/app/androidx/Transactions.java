package conform.app.androidx;

import static conform.driver.Chance.*;

import androidx.fragment.app.*;
import conform.driver.Action;
import conform.driver.Run;
import java.util.ArrayList;
import java.util.List;

/** Transactions on one manager, which is fetched anew or kept from last time. */
final class Transactions implements Action {
  interface Source {
    FragmentManager fetch();
  }

  private final Source source;

  /** 0 if the fragments go into no view. */
  private final int container;

  private final List<Fragment> fragments = new ArrayList<>();
  private FragmentManager manager;
  private FragmentTransaction latest;

  Transactions(Source source, int container) {
    this.source = source;
    this.container = container;
  }

  Fragment fresh() {
    Fragment fragment = percent(65) ? new Page() : percent(50) ? new Listing() : new Settings();
    fragments.add(fragment);
    return fragment;
  }

  @Override
  public void act() throws Exception {
    if (manager == null || percent(80)) manager = source.fetch();
    oneOf(
        this::commit,
        this::commit,
        this::commit,
        this::ask,
        this::showSheet,
        () ->
            oneOf(
                () -> manager.popBackStack(),
                this::popAtOnce,
                () -> orCrash(() -> manager.executePendingTransactions()),
                () -> latest.commit()));
  }

  /** The rule assumes that no fragment is added twice, which only an odd run risks. */
  private void popAtOnce() throws Exception {
    if (inEvenRun()) orCrash(() -> manager.popBackStackImmediate());
  }

  private void ask() throws Exception {
    oneOf(
        () -> manager.isStateSaved(),
        () -> manager.isDestroyed(),
        () -> manager.findFragmentByTag("tag"),
        () -> manager.findFragmentById(container));
  }

  private void showSheet() throws Exception {
    Sheet sheet = new Sheet();
    oneOf(
        () -> sheet.show(manager, "sheet"),
        () -> sheet.show(manager.beginTransaction(), "sheet"),
        () -> Dialect.showNow(sheet, manager));
  }

  private void commit() throws Exception {
    FragmentTransaction transaction = manager.beginTransaction();
    latest = transaction;
    if (percent(40)) {
      oneOf(
          () ->
              transaction.setCustomAnimations(
                  android.R.animator.fade_in, android.R.animator.fade_out),
          () -> transaction.setTransition(FragmentTransaction.TRANSIT_FRAGMENT_FADE),
          () -> transaction.setReorderingAllowed(true),
          () -> transaction.runOnCommit(Run.unposted(() -> {})),
          () -> transaction.setPrimaryNavigationFragment(null),
          () -> Dialect.configure(transaction, recent(fragments)));
    }
    if (fragments.isEmpty() || fragments.size() < 4 && percent(40)) add(transaction, fresh());
    else change(transaction, recent(fragments));
    if (percent(30)) transaction.addToBackStack(null);
    if (percent(75))
      oneOf(
          () -> transaction.commit(),
          () -> transaction.commit(),
          () -> transaction.commitAllowingStateLoss());
    else orCrash(() -> transaction.commitNow());
  }

  private void add(FragmentTransaction transaction, Fragment fragment) {
    if (container == 0 || percent(50)) transaction.add(container, fragment, "tag");
    else transaction.replace(container, fragment, "tag");
  }

  private void change(FragmentTransaction transaction, Fragment fragment) throws Exception {
    oneOf(
        () -> transaction.remove(fragment),
        () -> transaction.remove(fragment),
        () ->
            add(transaction, inEvenRun() || fragment.isAdded() && percent(90) ? fresh() : fragment),
        () -> transaction.detach(fragment),
        () -> transaction.attach(fragment),
        () -> transaction.hide(fragment),
        () -> transaction.show(fragment));
  }
}
