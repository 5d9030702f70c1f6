package demo;

import android.os.Bundle;
import androidx.fragment.app.Fragment;
import io.reactivex.Maybe;
import io.reactivex.android.schedulers.AndroidSchedulers;
import io.reactivex.disposables.Disposable;

/** A subscription that ends in onDestroy cannot outlast the host. */
public class Feed extends Fragment {
  private Disposable loading;

  @Override public void onCreate(Bundle state) {
    super.onCreate(state);
    loading = Maybe.fromCallable(() -> "Inbox")
        .observeOn(AndroidSchedulers.mainThread())
        .subscribe(title -> {
          getActivity().setTitle(title); //? bug=alarm(onCreate,onDetach,accept) fix=refuted
        });
  }

  @Override public void onDestroy() {
    super.onDestroy();
    loading.dispose(); //+
  }
}
