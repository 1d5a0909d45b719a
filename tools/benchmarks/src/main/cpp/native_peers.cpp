// The native peers: Boost.Geometry's packed R-tree, and GEOS's STRtree with prepared geometry.
// Usage: native_peers boost|geos FEATURES SECONDS [KIND PARAMETER QUERIES]...
// For each workload it prints a line "ids ..." for each of the first queries, and then "us" and the mean time.

#define GEOS_USE_ONLY_R_API
#include <geos_c.h>

#include <algorithm>
#include <boost/geometry.hpp>
#include <boost/geometry/index/rtree.hpp>
#include <chrono>
#include <fstream>
#include <functional>
#include <iostream>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

namespace {

namespace bg = boost::geometry;

using Ids = std::vector<long>;
using Point = bg::model::point<double, 2, bg::cs::cartesian>;
using Segment = bg::model::segment<Point>;

const GEOSContextHandle_t geos = GEOS_init_r();

struct Query {
    const GEOSGeometry* geometry;
    double minX, minY, maxX, maxY;
};

using Answering = std::function<void(const Query&, Ids&)>;
using Peer = std::function<Answering(const std::string& kind, double parameter)>;

// Each geometry is a big-endian length and then WKB.
void forEachGeometry(const std::string& path, const std::function<void(GEOSGeometry*)>& take) {
    std::ifstream in(path, std::ios::binary);
    in.exceptions(std::ios::failbit);
    GEOSWKBReader* reader = GEOSWKBReader_create_r(geos);
    for (std::vector<unsigned char> wkb;;) {
        unsigned char length[4];
        in.read(reinterpret_cast<char*>(length), 4);
        wkb.resize(length[0] << 24 | length[1] << 16 | length[2] << 8 | length[3]);
        if (wkb.empty()) {
            return;
        }
        in.read(reinterpret_cast<char*>(wkb.data()), wkb.size());
        take(GEOSWKBReader_read_r(geos, reader, wkb.data(), wkb.size()));
    }
}

Query queryOf(const GEOSGeometry* geometry) {
    Query query{geometry, 0, 0, 0, 0};
    GEOSGeom_getExtent_r(geos, geometry, &query.minX, &query.minY, &query.maxX, &query.maxY);
    return query;
}

// The neighbours come in no order, and sorting them is not charged.
template <typename Key>
Peer boostTree(const std::vector<std::pair<Key, unsigned>>& values) {
    using Value = std::pair<Key, unsigned>;
    auto tree = std::make_shared<bg::index::rtree<Value, bg::index::rstar<16>>>(values);
    return [tree](const std::string&, double k) -> Answering {
        return [tree, k, found = std::vector<Value>()](const Query& query, Ids& ids) mutable {
            found.clear();
            tree->query(bg::index::nearest(Point(query.minX, query.minY), k), std::back_inserter(found));
            for (const Value& value : found) {
                ids.push_back(value.second);
            }
        };
    };
}

// A line goes in as its segments, which answers k = 1 only.
Peer boostPeer(const std::string& features) {
    std::vector<std::pair<Point, unsigned>> points;
    std::vector<std::pair<Segment, unsigned>> segments;
    unsigned id = 0;
    forEachGeometry(features, [&](GEOSGeometry* feature) {
        std::vector<double> xy(2 * GEOSGetNumCoordinates_r(geos, feature));
        GEOSCoordSeq_copyToBuffer_r(geos, GEOSGeom_getCoordSeq_r(geos, feature), xy.data(), 0, 0);
        if (xy.size() == 2) {
            points.emplace_back(Point(xy[0], xy[1]), id);
        }
        for (size_t at = 2; at < xy.size(); at += 2) {
            segments.emplace_back(Segment(Point(xy[at - 2], xy[at - 1]), Point(xy[at], xy[at + 1])), id);
        }
        GEOSGeom_destroy_r(geos, feature);
        id++;
    });
    return segments.empty() ? boostTree(points) : boostTree(segments);
}

// One member of a feature, prepared once and kept.
struct Part {
    long id;
    const GEOSGeometry* geometry;
    const GEOSPreparedGeometry* prepared;
    int vertices;
};

constexpr int FEW_VERTICES = 32;
constexpr int MANY_VERTICES = 200;

template <typename Test>
void collect(GEOSSTRtree* tree, const GEOSGeometry* box, Ids& ids, bool shared, Test test) {
    auto take = [&](const Part& part) {
        if (!(shared && std::count(ids.begin(), ids.end(), part.id)) && test(part)) {
            ids.push_back(part.id);
        }
    };
    auto callback = [](void* part, void* taker) { (*static_cast<decltype(take)*>(taker))(*static_cast<Part*>(part)); };
    GEOSSTRtree_query_r(geos, tree, box, callback, &take);
}

// Of the query and a candidate, the larger is the prepared one.
void geosRange(GEOSSTRtree* tree, bool shared, double epsilon, const Query& query, Ids& ids) {
    double distance = epsilon * (query.maxX - query.minX);
    int large = std::max(MANY_VERTICES, GEOSGetNumCoordinates_r(geos, query.geometry));
    const GEOSPreparedGeometry* prepared = GEOSPrepare_r(geos, query.geometry);
    GEOSGeometry* box = GEOSGeom_createRectangle_r(
        geos, query.minX - distance, query.minY - distance, query.maxX + distance, query.maxY + distance);
    collect(tree, box, ids, shared, [&](const Part& part) {
        const GEOSPreparedGeometry* larger = part.vertices > large ? part.prepared : prepared;
        const GEOSGeometry* smaller = part.vertices > large ? query.geometry : part.geometry;
        return 1 == (distance > 0 ? GEOSPreparedDistanceWithin_r(geos, larger, smaller, distance)
                                  : GEOSPreparedIntersects_r(geos, larger, smaller));
    });
    GEOSGeom_destroy_r(geos, box);
    GEOSPreparedGeom_destroy_r(geos, prepared);
}

int distanceToPart(const void* first, const void* second, double* distance, void* point) {
    const Part& part = *static_cast<const Part*>(first == point ? second : first);
    const GEOSGeometry* from = static_cast<GEOSGeometry*>(point);
    return part.vertices > FEW_VERTICES ? GEOSPreparedDistance_r(geos, part.prepared, from, distance)
                                        : GEOSDistance_r(geos, part.geometry, from, distance);
}

Peer geosPeer(const std::string& features) {
    GEOSSTRtree* tree = GEOSSTRtree_create_r(geos, 10);
    long id = 0;
    bool shared = false;
    forEachGeometry(features, [&](GEOSGeometry* feature) {
        for (int i = 0; i < GEOSGetNumGeometries_r(geos, feature); i++) {
            const GEOSGeometry* member = GEOSGetGeometryN_r(geos, feature, i);
            Part* part = new Part{id, member, GEOSPrepare_r(geos, member), GEOSGetNumCoordinates_r(geos, member)};
            GEOSSTRtree_insert_r(geos, tree, member, part);
            shared |= i > 0;
        }
        id++;
    });
    return [tree, shared](const std::string& kind, double parameter) -> Answering {
        if (kind == "NEAREST") {
            return [tree](const Query& query, Ids& ids) {
                void* point = const_cast<GEOSGeometry*>(query.geometry);
                const void* part = GEOSSTRtree_nearest_generic_r(geos, tree, point, query.geometry, distanceToPart, point);
                ids.push_back(static_cast<const Part*>(part)->id);
            };
        }
        if (kind == "POINT") {
            return [tree, shared](const Query& query, Ids& ids) {
                collect(tree, query.geometry, ids, shared, [&](const Part& part) {
                    return GEOSPreparedIntersects_r(geos, part.prepared, query.geometry) == 1;
                });
            };
        }
        return [=](const Query& query, Ids& ids) { geosRange(tree, shared, parameter, query, ids); };
    };
}

// Answers the queries in turn, from the first, and returns the mean microseconds.
double run(const Answering& answering, const std::vector<Query>& queries, double seconds, bool printing) {
    using Clock = std::chrono::steady_clock;
    Clock::time_point start = Clock::now();
    Ids ids;
    size_t done = 0;
    double elapsed = 0;
    while (elapsed < seconds && !(printing && done == queries.size())) {
        ids.clear();
        answering(queries[done++ % queries.size()], ids);
        if (printing) {
            std::cout << "ids";
            for (long id : ids) {
                std::cout << ' ' << id;
            }
            std::cout << '\n';
        }
        if (done < 1024 || done % 64 == 0 || done == queries.size()) {
            elapsed = std::chrono::duration<double>(Clock::now() - start).count();
        }
    }
    return elapsed * 1e6 / done;
}

}  // namespace

int main(int count, char** values) {
    std::ios::sync_with_stdio(false);
    std::vector<std::string> arguments(values + 1, values + count);
    Peer peer = arguments.at(0) == "boost" ? boostPeer(arguments.at(1)) : geosPeer(arguments.at(1));
    double seconds = std::stod(arguments.at(2));
    for (size_t at = 3; at < arguments.size(); at += 3) {
        Answering answering = peer(arguments.at(at), std::stod(arguments.at(at + 1)));
        std::vector<Query> queries;
        forEachGeometry(arguments.at(at + 2), [&](GEOSGeometry* query) { queries.push_back(queryOf(query)); });
        // GEOS builds its indexes on first use, so the first two passes are not timed.
        run(answering, queries, 4 * seconds, true);
        run(answering, queries, seconds, false);
        std::cout << "us " << run(answering, queries, seconds, false) << '\n';
    }
}
