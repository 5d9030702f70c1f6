package demo;

import android.os.Bundle;
import android.view.View;
import android.widget.TextView;
import androidx.fragment.app.Fragment;
import org.thirdparty.Backend;
import retrofit2.Call;
import retrofit2.Callback;
import retrofit2.Response;

/** Cancelling a call of Retrofit's stops its response, and turns it into a failure. */
public class CancelledCall extends Fragment {
  private TextView status;
  private Call<String> loading;

  @Override public void onViewCreated(View view, Bundle state) {
    status = view.findViewById(1);
    loading = Backend.call();
    loading.enqueue(new Callback<String>() {
      @Override public void onResponse(Call<String> call, Response<String> response) {
        status.setText(response.body()); //? refuted
      }

      @Override public void onFailure(Call<String> call, Throwable cause) {
        if (call.isCanceled()) return; //+
        status.setText("Failed"); //? bug=alarm(onViewCreated,onDestroyView,onFailure) fix=refuted
      }
    });
  }

  @Override public void onDestroyView() {
    super.onDestroyView();
    if (loading != null) loading.cancel();
    status = null;
  }
}
