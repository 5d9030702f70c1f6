package conform.app;

import static conform.driver.Chance.*;

import conform.driver.Action;
import conform.driver.Workers;
import java.util.ArrayList;
import java.util.List;
import rx.*;
import rx.android.schedulers.AndroidSchedulers;
import rx.schedulers.Schedulers;
import rx.subjects.PublishSubject;
import rx.subscriptions.CompositeSubscription;

/** Subscribes to the sources of RxJava 1, and unsubscribes. */
public final class Rx1Streams implements Action {
  private final List<Subscription> subscriptions = new ArrayList<>();
  private PublishSubject<String> subject;
  private CompositeSubscription bag;

  @Override
  public void act() throws Exception {
    if (bag == null) {
      bag = new CompositeSubscription();
      subject = PublishSubject.create();
    }
    oneOf(
        () -> subscriptions.add(source().subscribe(value -> react(this), error -> react(this))),
        () ->
            subscriptions.add(
                source().first().toSingle().subscribe(value -> react(this), error -> react(this))),
        () -> subject.onNext("value"),
        () -> recent(subscriptions).unsubscribe(),
        () -> recent(subscriptions).isUnsubscribed(),
        () -> bag.add(recent(subscriptions)),
        () -> oneOf(() -> bag.clear(), () -> bag.unsubscribe(), () -> bag.isUnsubscribed()));
  }

  private Observable<String> source() {
    Observable<String> source =
        switch (below(3)) {
          case 0 -> Observable.just("one", "two");
          case 1 -> Observable.error(new IllegalStateException());
          default -> subject;
        };
    if (percent(40))
      return source
          .subscribeOn(Schedulers.from(Workers.EXECUTOR))
          .observeOn(AndroidSchedulers.mainThread());
    return percent(50) ? source.observeOn(AndroidSchedulers.mainThread()) : source;
  }
}
