package conform.app.rx3;

import static conform.driver.Chance.*;

import conform.driver.Action;
import conform.driver.Workers;
import io.reactivex.rxjava3.android.schedulers.AndroidSchedulers;
import io.reactivex.rxjava3.core.*;
import io.reactivex.rxjava3.disposables.*;
import io.reactivex.rxjava3.observers.*;
import io.reactivex.rxjava3.schedulers.Schedulers;
import io.reactivex.rxjava3.subjects.PublishSubject;
import java.util.ArrayList;
import java.util.List;

/** Subscribes to the sources of RxJava 3, and disposes. The build makes a copy for RxJava 2. */
public final class Streams implements Action {
  private final List<Disposable> disposables = new ArrayList<>();
  private PublishSubject<String> subject;
  private CompositeDisposable bag;

  @Override
  public void act() throws Exception {
    if (bag == null) {
      bag = new CompositeDisposable();
      subject = PublishSubject.create();
    }
    oneOf(
        this::subscribe,
        this::subscribe,
        () -> subject.onNext("value"),
        () -> recent(disposables).dispose(),
        () -> recent(disposables).isDisposed(),
        () -> bag.add(recent(disposables)),
        () ->
            oneOf(
                () -> bag.clear(),
                () -> bag.dispose(),
                () -> bag.isDisposed(),
                () -> bag.remove(recent(disposables)),
                () -> bag.delete(recent(disposables)),
                () -> subject.onComplete()));
  }

  private void subscribe() {
    Observable<String> source = source();
    disposables.add(
        switch (below(7)) {
          case 0 -> source.subscribe(value -> react(this), error -> react(this), () -> react(this));
          case 1 ->
              source
                  .toFlowable(BackpressureStrategy.BUFFER)
                  .subscribe(value -> react(this), error -> react(this));
          case 2 -> source.first("none").subscribe(value -> react(this), error -> react(this));
          case 3 ->
              source
                  .firstElement()
                  .subscribe(value -> react(this), error -> react(this), () -> react(this));
          case 4 -> source.ignoreElements().subscribe(() -> react(this), error -> react(this));
          case 5 -> source.subscribeWith(new Many());
          default -> source.first("none").subscribeWith(new One());
        });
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

  private final class Many extends DisposableObserver<String> {
    @Override
    public void onNext(String value) {
      react(Streams.this);
    }

    @Override
    public void onError(Throwable error) {
      react(Streams.this);
    }

    @Override
    public void onComplete() {
      react(Streams.this);
    }
  }

  private final class One extends DisposableSingleObserver<String> {
    @Override
    public void onSuccess(String value) {
      react(Streams.this);
    }

    @Override
    public void onError(Throwable error) {
      react(Streams.this);
    }
  }
}
