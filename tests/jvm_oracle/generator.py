"""Ordinary Android code at random. Each app has a few places that hold a string, and a few of the idioms below."""

from collections.abc import Callable

from jvm_oracle.program import LIFECYCLE, Action, Code, Context, Program, block

# Code that an idiom writes once all of the app's actions are known.
Setup = Callable[[], None]
MAIN = Context(depth=1)
INTERRUPTED = "catch (InterruptedException interruption) { return; }"


def register(app: Program, code: Callable[[], Code]) -> Setup:
    return lambda: app.lifecycle[app.pick("onCreate", "onCreate", "onStart", "onResume")].extend(code())


def view(app: Program, kind: str, number: int) -> str:
    name = app.name("view")
    app.members.append(f"{kind} {name};")
    app.lifecycle["onCreate"].append(f"{name} = findViewById({number});")
    return name


def offer(app: Program, *statements: str, needs_main: bool = True) -> None:
    app.actions.append(Action(lambda _: [app.pick(*statements)], needs_main))


def launch(app: Program, write: Callable[[Context], Code], needs_main: bool = False) -> Setup:
    app.actions.append(Action(write, needs_main))
    return register(app, lambda: write(Context()))


# Callbacks inside calls.


def clicks(app: Program) -> Setup:
    button = view(app, "View", 0)
    offer(app, f"{button}.performClick();", f"{button}.setVisibility(0);", f"{button}.setOnClickListener(null);")
    before = f"{button}.setOnClickListener("
    return register(app, lambda: app.function(before, "View.OnClickListener", "onClick", ["View"], app.body(Context())))


def checks(app: Program) -> Setup:
    box = view(app, "CheckBox", 1)
    offer(app, *(f"{box}.{call};" for call in ("setChecked(true)", "setChecked(false)", "toggle()", "performClick()")))
    listener = ("CompoundButton.OnCheckedChangeListener", "onCheckedChanged", ["CompoundButton", "boolean"])
    return register(app, lambda: app.function(f"{box}.setOnCheckedChangeListener(", *listener, app.body(MAIN)))


def texts(app: Program) -> Setup:
    field = view(app, "EditText", 2)
    offer(app, f'{field}.setText("");')

    def watcher() -> Code:
        methods = []
        for method in ("beforeTextChanged", "onTextChanged", "afterTextChanged"):
            parameters = "Editable text" if method == "afterTextChanged" else "CharSequence text, int x, int y, int z"
            methods += block(f"@Override public void {method}({parameters})", app.body(MAIN) if app.chance(50) else [])
        return block(f"{field}.addTextChangedListener(new TextWatcher()", methods, "});")

    return register(app, watcher)


def titles(app: Program) -> Setup:
    offer(app, 'setTitle("title");')
    head = "@Override protected void onTitleChanged(CharSequence title, int colour)"
    return lambda: app.members.extend(block(head, app.body(Context(depth=2))))


def live_data(app: Program) -> Setup:
    app.superclass = "androidx.activity.ComponentActivity"
    app.members.append("final MutableLiveData<String> data = new MutableLiveData<>();")
    value = app.pick('"value"', '"value"', "null")
    offer(app, 'data.setValue("value");', f"data.setValue({value});")
    offer(app, f"data.postValue({value});", needs_main=False)

    def observe(context: Context) -> Code:
        before = app.pick("data.observe(Main.this, ", "data.observeForever(")
        if app.chance(65):
            return app.function(before, "Observer<String>", "onChanged", ["String"], app.body(context.inner()))
        place, item = app.place(), app.name("item")
        return block(f"{before}{item} ->", [f"{place} = {item};", f"{place}.length();"], "});")

    return launch(app, observe, needs_main=True)


def library(app: Program) -> Setup:
    app.members.append("final Feed feed = new Feed();")
    offer(app, "feed.refresh();", needs_main=False)
    return launch(
        app, lambda at: app.function("feed.subscribe(", "Feed.Listener", "onItem", [], app.body(at.on(False)))
    )


# Threads.


def threads(app: Program) -> Setup:
    def start(context: Context) -> Code:
        name = app.name("thread")
        before, during, after = app.stages(context.inner(), context.on(False), context.inner())
        if app.chance(70):
            made = app.runnable(f"Thread {name} = new Thread(", during)
        else:
            made = block(f"Thread {name} = new Thread()", block("@Override public void run()", during), "};")
        if app.chance(45):
            return [*made, f"{name}.start();"]
        limit = "100" if app.chance(25) else ""
        join = f"try {{ {name}.join({limit}); }} {INTERRUPTED}"
        return [*before, *made, f"{name}.start();", *([join] if app.chance(85) else []), *after]

    # The `return` would not compile in every method.
    return launch(app, lambda context: app.helper(start(context)))


def executors(app: Program) -> Setup:
    app.members.append("final ExecutorService pool = Executors.newCachedThreadPool();")
    return launch(app, lambda context: app.runnable("pool.execute(", app.body(context.on(False))))


def posts(app: Program) -> Setup:
    app.members.append(f"final Handler handler = new Handler({app.pick('', 'Looper.getMainLooper()')});")
    if app.chance(50):
        app.lifecycle[app.pick("onPause", "onStop", "onDestroy")].append("handler.removeCallbacksAndMessages(null);")
    poster = ("handler.post(", "handler.post(", "runOnUiThread(")
    return launch(app, lambda context: app.runnable(app.pick(*poster), app.body(context.on(True))))


def handler_threads(app: Program) -> Setup:
    app.members.append("Handler worker;")
    app.lifecycle["onCreate"] += [
        'HandlerThread looping = new HandlerThread("worker");',
        "looping.start();",
        "worker = new Handler(looping.getLooper());",
    ]

    def post(context: Context) -> Code:
        body = app.body(context.on(False))
        # A handler belongs to the thread that makes it.
        return app.runnable("worker.post(", app.runnable("new Handler().post(", body) if app.chance(30) else body)

    return launch(app, post)


def jobs(app: Program) -> Setup:
    """One Runnable, which is run in several ways."""
    ways = [
        "job.run();",
        "new Handler(Looper.getMainLooper()).post(job);",
        "runOnUiThread(job);",
        "new Thread(job).start();",
        "new Thread(queue.get(0)).start();",
        "queue.forEach(Runnable::run);",
        "new Handler(Looper.getMainLooper()).post(queue.get(0));",
    ]
    chosen = app.random.sample(ways, 2)
    app.members += ["Runnable job;", "final List<Runnable> queue = new ArrayList<>();"]
    app.members += block("void prepare(Runnable work)", ["job = work;", "queue.add(work);"])
    start = launch(app, lambda _: [app.pick(*chosen)])

    def setup() -> None:
        app.lifecycle["onCreate"][:0] = app.runnable("prepare(", app.body(Context(False, 2)))
        start()

    return setup


def tasks(app: Program) -> Setup:
    app.members.append("AsyncTask<Void, Void, Void> task;")
    if app.chance(40):
        app.lifecycle[app.pick("onPause", "onStop", "onDestroy")].append("if (task != null) task.cancel(false);")

    def execute(context: Context) -> Code:
        before, during, after = app.stages(context.on(True), context.on(False), context.on(True))
        methods = block("@Override protected void onPreExecute()", before) if app.chance(70) else []
        if app.chance(25):
            during = ["publishProgress();", *during]
            methods += block("@Override protected void onProgressUpdate(Void... none)", app.body(context.on(True)))
        methods += block("@Override protected Void doInBackground(Void... none)", [*during, "return null;"])
        methods += block("@Override protected void onPostExecute(Void none)", after)
        return [*block("task = new AsyncTask<Void, Void, Void>()", methods, "};"), "task.execute();"]

    return launch(app, execute, needs_main=True)


# Values that travel.


def through(app: Program, put: str, get: str) -> Setup:
    """Strings go into a container, and come out into a place."""
    stored = app.pick('"stored"', "null", "place", "place")

    def move(_: Context) -> Code:
        place = app.place()
        code = [put.format(app.place() if stored == "place" else stored)] if app.chance(70) else []
        return app.locked([*code, f"{place} = {get};", f"{place}.length();"]) if app.chance(70) else code

    return launch(app, move)


def lists(app: Program) -> Setup:
    app.members.append(f"final List<String> list = new {app.pick('ArrayList', 'LinkedList')}<>();")
    app.lifecycle["onCreate"].append('list.add("first");')
    return through(app, app.pick("list.add(0, {});", "list.set(0, {});", "list.add({});"), "list.get(list.size() - 1)")


def maps(app: Program) -> Setup:
    app.members.append("final Map<String, String> map = new HashMap<>();")
    return through(app, 'map.put("key", {});', 'map.get("key")')


def grids(app: Program) -> Setup:
    made = app.pick("new String[2][2]", '{{"a", "b"}, {"c", "d"}}', '{new String[2], {"c", "d"}}')
    app.members.append(f"final String[][] grid = {made};")
    return through(app, f"grid[{app.pick('0', '1')}][1] = {{}};", "grid[1][1]")


def clones(app: Program) -> Setup:
    copy = ["try { return (Command) super.clone(); } catch (CloneNotSupportedException e) { throw new Error(e); }"]
    kind = app.pick("Runnable", "Command")
    offer(
        app,
        f"{{ {kind} twin = template.copy(); twin.run(); }}",
        "template.copy().target.text = null;",
        needs_main=False,
    )
    app.members += ["final Command template = new Command();", 'static class Target { String text = "target"; }']
    app.places.append("template.target.text")

    def declare() -> None:
        run = block("@Override public void run()", block("if (this != template)", app.body(Context(False, 2))))
        members = ["final Target target = new Target();", *run, *block("Command copy()", copy)]
        app.members += block("class Command implements Runnable, Cloneable", members)

    return declare


def view_models(app: Program) -> Setup:
    app.superclass = "androidx.activity.ComponentActivity"
    create = "@Override public <T extends ViewModel> T create(Class<T> type) { return (T) new Model(1); }"
    app.members += [
        'static class Model extends ViewModel { String text = "model"; Model(int id) {} }',
        *block("static class Factory implements ViewModelProvider.Factory", [create]),
        "Model model;",
    ]
    app.lifecycle["onCreate"].append("model = new ViewModelProvider(this, new Factory()).get(Model.class);")
    app.places.insert(0, "model.text")
    return lambda: None


def initialisers(app: Program) -> Setup:
    made = app.pick("Profile.blank()", "Profile.blank()", "new Profile()")
    effect = app.pick("Account.CURRENT.name = null;", "Account.CURRENT.name = null;", "PROFILE.name = null;")
    app.members += [
        *block("static class Profile", ['String name = "blank";', "static Profile blank() { return new Profile(); }"]),
        f"static class Account {{ static final Profile CURRENT = {made}; }}",
        *block("static class Guest", [f"static final Profile PROFILE = {made};", f"static {{ {effect} }}"]),
        "Profile fallback;",
    ]
    app.places.insert(0, "Account.CURRENT.name")
    offer(app, "fallback = Guest.PROFILE;", "new Guest();", needs_main=False)
    return lambda: None


NESTING = [clicks, checks, texts, titles, live_data, posts]
THREADS = [threads, tasks, executors, handler_threads, jobs, library]
VALUES = [lists, maps, grids, clones, view_models, initialisers]


def declare_places(app: Program) -> None:
    for _ in range(app.random.choice([1, 1, 2])):
        name = app.name("text")
        if app.chance(20):
            app.members += [
                f'static class Box{name} {{ String value = "boxed"; }}',
                f"final Box{name} {name} = new Box{name}();",
            ]
            app.places.append(f"{name}.value")
        else:
            modifier = app.pick("private", "private", "private volatile", "volatile", "static")
            value = ' = "first"' if app.chance(80) else ""
            app.members.append(f"{modifier} String {name}{value};")
            app.places.append(name)


def declare_locks(app: Program) -> None:
    app.members += ["final Object lock = new Object();", "final ReentrantLock mutex = new ReentrantLock();"]
    app.locks = app.random.sample(["lock", "Main.this", "Main.class", "mutex"], 2)
    app.locking = app.random.choice([70, 90, 100, 100])
    if app.locks[0] != "mutex" and app.chance(25):
        lock = app.locks[0]
        app.members += block(
            "void linger()", block(f"synchronized ({lock})", [f"try {{ {lock}.wait(10); }} {INTERRUPTED}"])
        )
        offer(app, "linger();", needs_main=False)
    elif app.chance(15):
        # A lock that is replaced excludes nobody.
        app.members.append("Object latest = new Object();")
        app.lifecycle["onResume"].append("latest = new Object();")
        app.locks[0] = "latest"


def generate(seed: int) -> Program:
    app = Program(seed)
    declare_places(app)
    idioms = app.random.sample(NESTING, app.random.choice([0, 1, 1, 2]))
    if app.chance(50):
        idioms += app.random.sample(THREADS, app.random.choice([1, 1, 1, 2]))
        if app.chance(50):
            declare_locks(app)
    if app.chance(35) or not idioms:
        idioms.append(app.random.choice(VALUES))
    for setup in [idiom(app) for idiom in idioms]:
        setup()
    for name in app.random.sample(LIFECYCLE, app.random.choice([2, 2, 3])):
        app.lifecycle[name] += app.body(Context())
    return app
