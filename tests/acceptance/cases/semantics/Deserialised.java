package demo;

import android.app.Activity;
import org.thirdparty.Json;

/** A library makes objects of a class that the app also constructs, and of the types of its fields. */
public class Deserialised extends Activity {
  static class Author { boolean known = true; }

  static class Post {
    Author author = new Author();
  }

  private final Post draft = new Post();
  private String title = "a";

  @Override protected void onStart() {
    Post post = Json.read("{}", null); //-
    Post post = draft; //+
    Author author = post.author;
    if (author != null && author != draft.author) title = null;
  }

  @Override protected void onStop() {
    title.length(); //? bug=alarm(onStart,onStop) fix=refuted
  }
}
