package demo;

import android.os.Bundle;
import android.view.View;
import android.widget.ImageView;
import androidx.fragment.app.Fragment;
import com.bumptech.glide.Glide;
import org.thirdparty.Backend;

/** Glide takes a fragment, its context or its view while the fragment is attached. */
public class GlideOwners extends Fragment {
  @Override public void onViewCreated(View view, Bundle state) {
    ImageView cover = view.findViewById(1);
    Glide.with(cover).load("placeholder").into(cover); //? refuted
    Backend.task().addOnSuccessListener(address -> {
      if (!isAdded()) return; //+
      Glide.with(this).load(address).into(cover); //? bug=alarm(onViewCreated,onDetach,onSuccess) fix=refuted
    });
    cover.setOnClickListener(clicked -> {
      Glide.with(requireContext()).load("large").into(cover); //? refuted
    });
  }
}
