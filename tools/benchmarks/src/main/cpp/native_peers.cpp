// The native peers: Boost.Geometry's packed R-tree, and GEOS's STRtree with prepared geometry.
// Usage: native_peers boost|geos FEATURES SECONDS [KIND PARAMETER QUERIES]...
// For each workload it prints a line "ids ..." for each of the first queries, and then "us" and the mean time.

#define GEOS_USE_ONLY_R_API
#include <geos_c.h>

#include <algorithm>
#include <boost/geometry.hpp>
#include <boost/geometry/index/rtree.hpp>
#include <boost/iterator/function_output_iterator.hpp>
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
using Box = bg::model::box<Point>;
using Line = bg::model::linestring<Point>;
using Polygon = bg::model::polygon<Point>;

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

template <typename Key>
using Tree = bg::index::rtree<std::pair<Key, unsigned>, bg::index::rstar<16>>;

template <typename Path>
Path pathOf(const GEOSGeometry* path) {
    Path points;
    points.resize(GEOSGetNumCoordinates_r(geos, path));
    GEOSCoordSeq_copyToBuffer_r(geos, GEOSGeom_getCoordSeq_r(geos, path), reinterpret_cast<double*>(points.data()), 0, 0);
    return points;
}

Polygon polygonOf(const GEOSGeometry* source) {
    Polygon polygon;
    polygon.outer() = pathOf<Polygon::ring_type>(GEOSGetExteriorRing_r(geos, source));
    for (int i = 0; i < GEOSGetNumInteriorRings_r(geos, source); i++) {
        polygon.inners().push_back(pathOf<Polygon::ring_type>(GEOSGetInteriorRingN_r(geos, source, i)));
    }
    bg::correct(polygon);
    return polygon;
}

// The neighbours come in no order, and sorting them is not charged.
template <typename Key>
Answering boostSearch(const std::vector<std::pair<Key, unsigned>>& values, bool nearest, double k) {
    auto tree = std::make_shared<Tree<Key>>(values);
    return [=](const Query& query, Ids& ids) {
        Point corner(query.minX, query.minY);
        auto take = boost::make_function_output_iterator([&](const auto& value) { ids.push_back(value.second); });
        nearest ? tree->query(bg::index::nearest(corner, k), take)
                : tree->query(bg::index::intersects(Box(corner, Point(query.maxX, query.maxY))), take);
    };
}

template <typename Shape>
struct Member {
    long id;
    bool sharesId;
    Shape shape;
};

// A member whose box lies in the query's is a hit, and any other is tested. The copies lie in the tree's order.
template <typename Shape>
Answering boostBoxes(const std::vector<Member<Shape>>& given) {
    auto boxesOf = [](const std::vector<Member<Shape>>& members) {
        std::vector<std::pair<Box, unsigned>> boxes;
        for (const auto& member : members) {
            boxes.emplace_back(bg::return_envelope<Box>(member.shape), boxes.size());
        }
        return boxes;
    };
    auto members = std::make_shared<std::vector<Member<Shape>>>();
    for (const auto& value : Tree<Box>(boxesOf(given))) {
        members->push_back(given[value.second]);
    }
    auto tree = std::make_shared<Tree<Box>>(boxesOf(*members));
    return [=](const Query& query, Ids& ids) {
        Box box(Point(query.minX, query.minY), Point(query.maxX, query.maxY));
        tree->query(bg::index::intersects(box), boost::make_function_output_iterator([&](const auto& value) {
            const Member<Shape>& member = (*members)[value.second];
            if ((bg::covered_by(value.first, box) || bg::intersects(member.shape, box)) &&
                !(member.sharesId && std::count(ids.begin(), ids.end(), member.id))) {
                ids.push_back(member.id);
            }
        }));
    };
}

// For the nearest, a line goes in as its segments, which answers k = 1 only. A data set has one dimension.
Peer boostPeer(const std::string& features) {
    return [features](const std::string& kind, double k) -> Answering {
        std::vector<std::pair<Point, unsigned>> points;
        std::vector<std::pair<Segment, unsigned>> segments;
        std::vector<Member<Line>> lines;
        std::vector<Member<Polygon>> polygons;
        unsigned id = 0;
        forEachGeometry(features, [&](GEOSGeometry* feature) {
            for (int i = 0, count = GEOSGetNumGeometries_r(geos, feature); i < count; i++) {
                const GEOSGeometry* member = GEOSGetGeometryN_r(geos, feature, i);
                if (GEOSGeom_getDimensions_r(geos, member) == 2) {
                    polygons.push_back({id, count > 1, polygonOf(member)});
                    continue;
                }
                Line path = pathOf<Line>(member);
                if (path.size() == 1) {
                    points.emplace_back(path[0], id);
                }
                for (size_t at = 1; at < path.size(); at++) {
                    segments.emplace_back(Segment(path[at - 1], path[at]), id);
                }
                lines.push_back({id, count > 1, path});
            }
            GEOSGeom_destroy_r(geos, feature);
            id++;
        });
        if (!points.empty()) {
            return boostSearch(points, kind == "NEAREST", k);
        }
        return kind == "NEAREST" ? boostSearch(segments, true, k) : lines.empty() ? boostBoxes(polygons) : boostBoxes(lines);
    };
}

// One member of a feature, prepared once and kept.
struct Part {
    long id;
    const GEOSGeometry* geometry;
    const GEOSPreparedGeometry* prepared;
    int vertices;
    bool sharesId;
};

constexpr int FEW_VERTICES = 32;
constexpr int MANY_VERTICES = 200;

template <typename Test>
void collect(GEOSSTRtree* tree, const GEOSGeometry* box, Ids& ids, Test test) {
    auto take = [&](const Part& part) {
        if (!(part.sharesId && std::count(ids.begin(), ids.end(), part.id)) && test(part)) {
            ids.push_back(part.id);
        }
    };
    auto callback = [](void* part, void* taker) { (*static_cast<decltype(take)*>(taker))(*static_cast<Part*>(part)); };
    GEOSSTRtree_query_r(geos, tree, box, callback, &take);
}

// Of the query and a candidate, the larger is the prepared one.
void geosRange(GEOSSTRtree* tree, double epsilon, const Query& query, Ids& ids) {
    double distance = epsilon * (query.maxX - query.minX);
    int large = std::max(MANY_VERTICES, GEOSGetNumCoordinates_r(geos, query.geometry));
    const GEOSPreparedGeometry* prepared = GEOSPrepare_r(geos, query.geometry);
    GEOSGeometry* box = GEOSGeom_createRectangle_r(
        geos, query.minX - distance, query.minY - distance, query.maxX + distance, query.maxY + distance);
    collect(tree, box, ids, [&](const Part& part) {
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
    forEachGeometry(features, [&](GEOSGeometry* feature) {
        for (int i = 0, count = GEOSGetNumGeometries_r(geos, feature); i < count; i++) {
            const GEOSGeometry* member = GEOSGetGeometryN_r(geos, feature, i);
            Part* part = new Part{id, member, GEOSPrepare_r(geos, member), GEOSGetNumCoordinates_r(geos, member), count > 1};
            GEOSSTRtree_insert_r(geos, tree, member, part);
        }
        id++;
    });
    return [tree](const std::string& kind, double parameter) -> Answering {
        if (kind == "NEAREST") {
            return [tree](const Query& query, Ids& ids) {
                void* point = const_cast<GEOSGeometry*>(query.geometry);
                const void* part = GEOSSTRtree_nearest_generic_r(geos, tree, point, query.geometry, distanceToPart, point);
                ids.push_back(static_cast<const Part*>(part)->id);
            };
        }
        if (kind == "POINT") {
            return [tree](const Query& query, Ids& ids) {
                collect(tree, query.geometry, ids, [&](const Part& part) {
                    return GEOSPreparedIntersects_r(geos, part.prepared, query.geometry) == 1;
                });
            };
        }
        return [=](const Query& query, Ids& ids) { geosRange(tree, parameter, query, ids); };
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
