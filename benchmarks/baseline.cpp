// A plain single-thread C++ A*C and TDC: the speed baseline. Reads one string per line on stdin.
// usage: baseline astar PHI K LABEL [complete] [noabsorb] | baseline tdc BETA
// LABEL: 1 = L1, 2 = static L2, 3 = dynamic L2.
#include <algorithm>
#include <chrono>
#include <cstdint>
#include <cstdio>
#include <cstring>
#include <iostream>
#include <queue>
#include <string>
#include <unordered_map>
#include <unordered_set>
#include <vector>
using namespace std;
typedef uint16_t P;
int m, sg;
vector<vector<uint8_t>> S;
vector<int> L;
vector<vector<P>> nxt, cnt;  // [string][pos*sg+letter]

struct Table {
    int a, b, w;
    vector<P> t;

    int at(const P* p) const { return t[(size_t)p[a] * w + p[b]]; }
};

vector<Table> T;
int li[4], ub2r, ub3r;

int table(int a, int b) {
    for (size_t i = 0; i < T.size(); i++) {
        if (T[i].a == a && T[i].b == b) {
            return i;
        }
    }
    Table x{a, b, L[b] + 1, {}};
    x.t.assign((size_t)(L[a] + 1) * x.w, 0);
    for (int p = L[a] - 1; p >= 0; p--) {
        P* r = &x.t[(size_t)p * x.w];
        P* d = r + x.w;
        for (int q = L[b] - 1; q >= 0; q--) {
            r[q] = S[a][p] == S[b][q] ? d[q + 1] + 1 : max(d[q], r[q + 1]);
        }
    }
    T.push_back(move(x));
    return T.size() - 1;
}

int ub1(const P* p) {
    P lo[256];
    fill(lo, lo + sg, 65535);
    for (int i = 0; i < m; i++) {
        const P* c = &cnt[i][p[i] * sg];
        for (int a = 0; a < sg; a++) {
            lo[a] = min(lo[a], c[a]);
        }
    }
    int s = 0;
    for (int a = 0; a < sg; a++) {
        s += lo[a];
    }
    return s;
}

int ub(const P* p) {
    int u = ub1(p);
    for (auto& t : T) {
        u = min(u, t.at(p));
    }
    return u;
}

vector<P> succ;
vector<int> letters;

void successors(const P* p) {
    static vector<int> ok;
    ok.clear();
    letters.clear();
    for (int a = 0; a < sg; a++) {
        int i = 0;
        for (; i < m; i++) {
            P q = nxt[i][p[i] * sg + a];
            if (q >= L[i]) {
                break;
            }
            succ[a * m + i] = q + 1;
        }
        if (i == m) {
            ok.push_back(a);
        }
    }
    for (int b : ok) {
        bool dom = false;
        for (int a : ok) {
            if (a != b) {
                int i = 0;
                while (i < m && succ[a * m + i] <= succ[b * m + i]) {
                    i++;
                }
                if (i == m) {
                    dom = true;
                    break;
                }
            }
        }
        if (!dom) {
            letters.push_back(b);
        }
    }
}

vector<P> pos;

const P* at(int u) {
    return &pos[(size_t)u * m];
}

struct Hash {
    size_t operator()(int u) const {
        return hash<string_view>()({(const char*)at(u), (size_t)m * 2});
    }
};

struct Same {
    bool operator()(int a, int b) const { return !memcmp(at(a), at(b), m * 2); }
};

unordered_set<int, Hash, Same> seen;

struct Node {
    int z = -1, ub = 0, fwd = -1, a0 = 0, a1 = 0;
    bool expanded = false, open = false, coll = false;
};

vector<Node> N;
vector<int> arcs;

int lookup(const P* p, bool& fresh) {
    int u = N.size();
    pos.insert(pos.end(), p, p + m);
    auto r = seen.insert(u);
    fresh = r.second;
    if (!fresh) {
        pos.resize(pos.size() - m);
        return *r.first;
    }
    N.push_back({});
    N[u].ub = ub(at(u));
    return u;
}

typedef pair<int64_t, int> E;
priority_queue<E> Q, pending;
long qsize = 0, live = 0;

int64_t prio(int u) {
    return (int64_t)(N[u].z + N[u].ub) << 20 | N[u].z;
}

void lift(int v, int z) {
    if (z <= N[v].z) {
        return;
    }
    N[v].z = z;
    if (!N[v].open) {
        N[v].open = true, qsize++;
    }
    Q.push({prio(v), -v});
    if (!N[v].expanded && !N[v].coll) {
        pending.push({-z, -v});
    }
}

int mode, delta = 1;

uint64_t label1(const P* p) {
    return (uint64_t)p[li[0]] << 16 | p[li[1]];
}

uint64_t label(const P* p) {
    return mode == 1 ? label1(p)
                     : label1(p) << 32 | (uint64_t)(p[li[2]] / delta) << 16 | p[li[3]] / delta;
}

unordered_map<uint64_t, int> coll;
unordered_map<uint64_t, vector<int>> done;

void retire(int u, int into) {
    if (N[u].open) {
        N[u].open = false, qsize--;
    }
    N[u].fwd = into;
    N[u].coll = false;
    seen.erase(u);
    live--;
}

int astar(long phi, long k, bool complete, bool absorb) {
    vector<P> tmp(m, 0);
    bool fresh;
    int r = lookup(tmp.data(), fresh);
    live++;
    lift(r, 0);
    int zt = -1, zmin = N[r].ub, first = -1;
    long fails = 0, exps = 0, reexps = 0, merges = 0, absorbed = 0, maxq = 0;
    while (qsize) {
        auto [key, neg] = Q.top();
        int u = -neg;
        if (!N[u].open || key != prio(u)) {
            Q.pop();
            continue;
        }
        if (first < 0) {
            if (zt >= N[u].z + N[u].ub) {
                first = zt;
                zmin = min(zmin, zt);
                if (!complete) {
                    break;
                }
            } else {
                zmin = min(zmin, N[u].z + N[u].ub);
            }
        }
        Q.pop();
        N[u].open = false;
        qsize--;
        if (N[u].coll) {
            coll.erase(label(at(u))), N[u].coll = false;
        }
        if (!N[u].expanded) {
            exps++;
            N[u].expanded = true;
            successors(at(u));
            N[u].a0 = arcs.size();
            if (absorb) {
                done[label1(at(u))].push_back(u);
            }
            for (int a : letters) {
                const P* p = &succ[a * m];
                int v = lookup(p, fresh);
                if (fresh) {
                    live++;
                    if (absorb) {
                        auto it = done.find(label1(p));
                        if (it != done.end()) {
                            for (int w : it->second) {
                                if (N[w].z > N[u].z) {
                                    const P* q = at(w);
                                    int i = 0;
                                    while (i < m && q[i] <= p[i]) {
                                        i++;
                                    }
                                    if (i == m) {
                                        seen.erase(v);
                                        N.pop_back();
                                        pos.resize(pos.size() - m);
                                        live--;
                                        v = w;
                                        absorbed++;
                                        break;
                                    }
                                }
                            }
                        }
                    }
                }
                arcs.push_back(v);
                lift(v, N[u].z + 1);
            }
            N[u].a1 = arcs.size();
        } else {
            reexps++;
            for (int i = N[u].a0; i < N[u].a1; i++) {
                int& v = arcs[i];
                while (N[v].fwd >= 0) {
                    v = N[v].fwd;
                }
                lift(v, N[u].z + 1);
            }
        }
        if (N[u].a0 == N[u].a1) {
            zt = max(zt, N[u].z);
        }
        bool over = qsize > phi;
        while (qsize > phi && !pending.empty()) {
            auto [nz, nv] = pending.top();
            pending.pop();
            int v = -nv;
            if (!N[v].open || N[v].expanded || N[v].coll || N[v].z != -nz) {
                continue;
            }
            auto [it, isnew] = coll.try_emplace(label(at(v)), v);
            if (isnew) {
                N[v].coll = true;
                continue;
            }
            int c = it->second;
            for (int i = 0; i < m; i++) {
                tmp[i] = min(at(v)[i], at(c)[i]);
            }
            int z = max(N[v].z, N[c].z), w = lookup(tmp.data(), fresh);
            live += fresh;
            merges++;
            if (v != w) {
                retire(v, w);
            }
            if (c != w) {
                retire(c, w);
            }
            if (N[w].expanded) {
                coll.erase(it);
            } else {
                it->second = w, N[w].coll = true;
            }
            lift(w, z);
        }
        maxq = max(maxq, qsize);
        if (mode == 3) {
            int d = delta;
            if (qsize > phi) {
                if (++fails >= k) {
                    fails = 0, d = min(d * 2, 65536);
                }
            } else {
                fails = 0;
                d = 1;
            }
            if (d != delta) {
                delta = d;
                for (auto& [l, c] : coll) {
                    N[c].coll = false, pending.push({-N[c].z, -c});
                }
                coll.clear();
            }
        }
    }
    if (first < 0) {
        first = zt, zmin = min(zmin, zt);
    }
    printf(
        "bound=%d at_target=%d final=%d nodes=%ld expansions=%ld reexp=%ld merges=%ld absorbed=%ld "
        "maxq=%ld ",
        zmin, first, zt, live, exps, reexps, merges, absorbed, maxq);
    return zmin;
}

void tdc(size_t beta) {
    vector<P> layer(m, 0);
    int depth = -1;
    long nodes = 0;
    while (!layer.empty()) {
        depth++;
        nodes += layer.size() / m;
        pos.clear();
        seen.clear();
        N.clear();
        bool fresh;
        for (size_t o = 0; o < layer.size(); o += m) {
            successors(&layer[o]);
            for (int a : letters) {
                lookup(&succ[a * m], fresh);
            }
        }
        vector<int> id(N.size());
        for (size_t i = 0; i < id.size(); i++) {
            id[i] = i;
        }
        layer.clear();
        if (id.size() > beta) {
            stable_sort(id.begin(), id.end(), [](int a, int b) { return N[a].ub > N[b].ub; });
        }
        for (size_t j = 0; j < id.size(); j++) {
            if (j < beta) {
                layer.insert(layer.end(), at(id[j]), at(id[j]) + m);
            } else {
                for (int i = 0; i < m; i++) {
                    P& x = layer[(beta - 1) * m + i];
                    x = min(x, at(id[j])[i]);
                }
            }
        }
    }
    printf("bound=%d nodes=%ld ", depth, nodes);
}

int main(int c, char** v) {
    auto t0 = chrono::steady_clock::now();
    string s;
    int code[256];
    fill(code, code + 256, -1);
    vector<string> raw;
    while (getline(cin, s)) {
        if (!s.empty()) {
            raw.push_back(s);
            for (uint8_t ch : s) {
                code[ch] = 0;
            }
        }
    }
    for (int i = 0; i < 256; i++) {
        if (!code[i]) {
            code[i] = sg++;
        }
    }
    for (auto& r : raw) {
        S.emplace_back();
        for (uint8_t ch : r) {
            S.back().push_back(code[ch]);
        }
        L.push_back(r.size());
    }
    m = S.size();
    nxt.resize(m);
    cnt.resize(m);
    succ.resize(sg * m);
    for (int i = 0; i < m; i++) {
        nxt[i].assign((L[i] + 1) * sg, L[i]);
        cnt[i].assign((L[i] + 1) * sg, 0);
        for (int p = L[i] - 1; p >= 0; p--) {
            for (int a = 0; a < sg; a++) {
                nxt[i][p * sg + a] = nxt[i][(p + 1) * sg + a],
                                cnt[i][p * sg + a] = cnt[i][(p + 1) * sg + a];
            }
            nxt[i][p * sg + S[i][p]] = p;
            cnt[i][p * sg + S[i][p]]++;
        }
    }
    ub2r = ub3r = 1 << 30;
    for (int i = 0; i + 1 < m; i++) {
        int t = table(i, i + 1);
        ub2r = min(ub2r, (int)T[t].t[0]);
    }
    vector<tuple<int, int, int>> prs, chosen;
    for (int i = 0; i < m; i++) {
        for (int j = i + 1; j < m; j++) {
            int u = 0;
            for (int a = 0; a < sg; a++) {
                u += min(cnt[i][a], cnt[j][a]);
            }
            prs.push_back({u, i, j});
        }
    }
    sort(prs.begin(), prs.end());
    vector<bool> used(m);
    for (auto [u, i, j] : prs) {
        if (!used[i] || !used[j]) {
            used[i] = used[j] = true;
            int t = table(i, j);
            chosen.push_back({T[t].t[0], i, j});
        }
    }
    stable_sort(chosen.begin(), chosen.end(),
                [](auto& a, auto& b) { return get<0>(a) < get<0>(b); });
    ub3r = get<0>(chosen[0]);
    auto& c2 = chosen[min<size_t>(1, chosen.size() - 1)];
    li[0] = get<1>(chosen[0]);
    li[1] = get<2>(chosen[0]);
    li[2] = get<1>(c2);
    li[3] = get<2>(c2);
    vector<P> root(m, 0);
    printf("ub1=%d ub2=%d ub3=%d ub=%d ", ub1(root.data()), ub2r, ub3r, ub(root.data()));
    auto has = [&](const char* w) {
        for (int i = 1; i < c; i++) {
            if (!strcmp(v[i], w)) {
                return true;
            }
        }
        return false;
    };
    if (has("tdc")) {
        tdc(atol(v[2]));
    } else if (has("astar")) {
        mode = atoi(v[4]);
        astar(atol(v[2]), atol(v[3]), has("complete"), !has("noabsorb"));
    }
    printf("seconds=%.2f\n", chrono::duration<double>(chrono::steady_clock::now() - t0).count());
}
